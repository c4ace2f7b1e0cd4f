#include "exchange/explain/key_patterns.h"

#include "base/text_tools.h"
#include "relational/name_pool.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::NodeId;

/// A tree pattern over the target's places: the whole tree, or the `to` of a rule.
struct Node {
    PlaceId place = 0;
    std::string term;
    std::vector<Node> children;
};

class Formulas {
public:
    explicit Formulas(const Target& target) : m_target(target), m_tree(target.tree) {}

    /// The pattern with a variable for each value.
    Node wholeTree(PlaceId place, sql::NamePool& names) const
    {
        Node node{place, m_tree[place].value ? '$' + names.take(asciiLowered(m_tree[place].name.local)) : ""};
        for (const PlaceId child : m_tree[place].children)
            node.children.push_back(wholeTree(child, names));
        return node;
    }

    [[nodiscard]] std::string pattern(const Node& node) const
    {
        std::vector<std::string> items;
        for (const Node& child : node.children)
            items.push_back(pattern(child));
        return step(node.place) + (items.empty() ? "" : '[' + joined(items, ", ") + ']') +
               (node.term.empty() ? "" : " = " + node.term);
    }

    /// Δ: each node, with the key of every step down to it.
    void keyPatterns(const Node& node, const std::string& above, std::vector<std::string>& found) const
    {
        const std::optional<std::string> key = keyOf(node);
        const std::string own = above + '/' + step(node.place) + key.value_or(m_tree[node.place].isSingle ? "" : "[#]");
        if (!node.term.empty())
            found.push_back(own + '[' + node.term + ']');
        else if (node.place != TargetTree::root)
            found.push_back(own);
        for (const Node& child : node.children)
            keyPatterns(child, own, found);
    }

    /// ψ: what dependencies and references say of the pattern's terms.
    [[nodiscard]] std::vector<std::string> equations(const Node& root) const
    {
        std::vector<std::string> found;
        for (const Dependency& dependency : m_target.dependencies) {
            for (std::size_t i = 0; i < dependency.subjects.size(); ++i) {
                for (const Node* owner : nodesAt(root, dependency.arguments.selections[i].node)) {
                    const std::optional<std::vector<std::string>> arguments =
                        tupleOf(*owner, dependency.arguments.selections[i]);
                    for (const Node* subject :
                         arguments ? nodesAt(*owner, dependency.subjects[i]) : std::vector<const Node*>())
                        found.push_back(termOf(*subject) + " = " + dependency.function + '(' +
                                        joined(*arguments, ", ") + ')');
                }
            }
        }
        for (const Reference& reference : m_target.references) {
            for (const std::string& referrer : tuplesOf(root, reference.referrers)) {
                const std::vector<std::string> holders = tuplesOf(root, reference.holders);
                if (!holders.empty())
                    found.push_back(referrer + (holders.size() == 1 ? " = " + holders.front()
                                                                    : " ∈ {" + joined(holders, ", ") + '}'));
            }
        }
        return found;
    }

    [[nodiscard]] std::string constraint(const Identity& identity, const Selection& selection) const
    {
        std::vector<std::string> fields;
        for (const std::vector<PlaceId>& holders : selection.fields)
            fields.push_back(relative(selection.node, holders.front()));
        return '(' + m_tree.describe(identity.scope) + ", (" + relative(identity.scope, selection.node) + ", (" +
               joined(fields, ", ") + ")))";
    }

private:
    [[nodiscard]] std::string step(PlaceId place) const
    {
        return (m_tree[place].kind == Place::Kind::Attribute ? "@" : "") + m_tree[place].name.local;
    }

    [[nodiscard]] std::string relative(PlaceId top, PlaceId bottom) const
    {
        const std::string whole = m_tree.describe(bottom);
        const std::size_t skipped = m_tree.describe(top).size() + 1;
        return skipped < whole.size() ? whole.substr(skipped) : ".";
    }

    static std::string termOf(const Node& node) { return node.term.empty() ? "_" : node.term; }

    [[nodiscard]] std::vector<const Node*> nodesAt(const Node& top, PlaceId place) const
    {
        if (top.place == (m_tree[place].kind == Place::Kind::Token ? m_tree[place].parent : place))
            return {&top};
        std::vector<const Node*> found;
        for (const Node& child : top.children) {
            if (m_tree.contains(child.place, place))
                std::ranges::copy(nodesAt(child, place), std::back_inserter(found));
        }
        return found;
    }

    [[nodiscard]] std::optional<std::vector<std::string>> tupleOf(const Node& node, const Selection& selection) const
    {
        std::vector<std::string> terms;
        for (const std::vector<PlaceId>& holders : selection.fields) {
            const std::vector<const Node*> found = nodesAt(node, holders.front());
            if (found.empty())
                return std::nullopt;
            terms.push_back(termOf(*found.front()));
        }
        return terms;
    }

    [[nodiscard]] std::vector<std::string> tuplesOf(const Node& root, const Identity& identity) const
    {
        std::vector<std::string> tuples;
        for (const Selection& selection : identity.selections) {
            for (const Node* node : nodesAt(root, selection.node)) {
                if (const std::optional<std::vector<std::string>> terms = tupleOf(*node, selection))
                    tuples.push_back(terms->size() == 1 ? terms->front() : '(' + joined(*terms, ", ") + ')');
            }
        }
        return tuples;
    }

    /// The first key that identifies the node and whose fields the pattern has, as items in brackets.
    [[nodiscard]] std::optional<std::string> keyOf(const Node& node) const
    {
        for (const Identity& key : m_target.keys) {
            for (const Selection& selection : key.selections) {
                const std::optional<std::vector<std::string>> terms =
                    selection.node == node.place && key.scope != node.place ? tupleOf(node, selection) : std::nullopt;
                if (!terms)
                    continue;
                std::vector<std::string> items;
                for (std::size_t i = 0; i < terms->size(); ++i)
                    items.push_back(relative(node.place, selection.fields[i].front()) + " = " + (*terms)[i]);
                return items.empty() ? "" : '[' + joined(items, ", ") + ']';
            }
        }
        return std::nullopt;
    }

    const Target& m_target;
    const TargetTree& m_tree;
};

void addSteps(Node& parent, const ir::EmitTree& pattern, NodeId id, const std::vector<PlaceId>& places,
              const language::SyntaxTree& syntax)
{
    const ir::Emit& step = pattern.nodes[id];
    Node& own = places[id] == parent.place ? parent : parent.children.emplace_back(Node{places[id]});
    if (step.value)
        own.term = syntax.slice(step.value->term.range);
    for (const NodeId child : step.children)
        addSteps(own, pattern, child, places, syntax);
}

std::string implication(std::vector<std::string> premises, const Node& root, const Formulas& formulas)
{
    std::ranges::move(formulas.equations(root), std::back_inserter(premises));
    std::vector<std::string> conclusions;
    formulas.keyPatterns(root, "", conclusions);
    return "    " + joined(premises, "\n  ∧ ") + "\n  ⇒ " +
           (conclusions.empty() ? '/' + formulas.pattern(root) : joined(conclusions, "\n  ∧ ")) + '\n';
}

std::string listConstraints(const Target& target, const Formulas& formulas)
{
    std::string text;
    const auto list = [&](std::string_view kind, const Identity& identity) {
        for (const Selection& selection : identity.selections)
            text.append("  ").append(kind).append(formulas.constraint(identity, selection) + "   from " +
                                                  target.causes[identity.cause].name.str() + '\n');
    };
    for (const Identity& key : target.keys)
        list("key ", key);
    for (const Reference& reference : target.references)
        list("reference ", reference.referrers);
    for (const Dependency& dependency : target.dependencies)
        list("arguments of " + dependency.function + ' ', dependency.arguments);
    return text.empty() ? "  none\n" : text;
}

} // namespace

std::string printKeys(const ir::Program& mapping, const Target& target, const language::SyntaxTree& syntax)
{
    const Formulas formulas(target);
    sql::NamePool names;
    const Node whole = formulas.wholeTree(TargetTree::root, names);
    std::string text = "Constraints, as (scope, (nodes, (fields)))\n" + listConstraints(target, formulas) +
                       "\nAutomapping, with the key patterns after ⇒. A step with [#] has no key, so each firing makes "
                       "its own node.\n" +
                       implication({'/' + formulas.pattern(whole)}, whole, formulas);
    for (std::size_t i = 0; i < mapping.rules.size(); ++i) {
        const language::RuleStatement& statement = syntax.rules[i];
        std::vector<std::string> premises;
        for (const language::Path& path : statement.from.paths)
            premises.push_back(collapsed(syntax.slice(path.range)));
        for (const language::LetClause& let : statement.lets)
            premises.push_back('$' + let.variable.text + " = " + std::string(syntax.slice(let.value.range)));
        for (const language::WhereClause& clause : statement.wheres)
            premises.emplace_back(syntax.slice(clause.condition.range));
        Node root;
        addSteps(root, mapping.rules[i].to, ir::Pattern::document, target.stepPlaces[i], syntax);
        text += "\nc-mapping of rule " + statement.name.text + "\n    " + joined(premises, "\n  ∧ ") + "\n  ⇒ /" +
                formulas.pattern(root) + '\n' + "\nt-mapping of rule " + statement.name.text + '\n' +
                implication(premises, root, formulas);
    }
    return text;
}

} // namespace espalier::exchange
