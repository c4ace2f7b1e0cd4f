#include "exchange/explain/key_patterns.h"

#include "base/text_tools.h"
#include "exchange/explain/source_outline.h"
#include "ir/printer.h"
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
    bool isOptional = false; ///< Whether it is left out unless a value at it or under it is known.
    bool isToken = false;
};

class Formulas {
public:
    explicit Formulas(const Target& target) : m_target(target), m_tree(target.tree) {}

    /// The pattern with a variable for each value.
    Node wholeTree(PlaceId place, sql::NamePool& names) const
    {
        Node node{place, m_tree[place].value ? variableFor(place, names) : ""};
        for (const PlaceId child : m_tree[place].children) {
            if (!m_tree[child].isIdentity())
                node.children.push_back(wholeTree(child, names));
        }
        return node;
    }

    /// Gives a rule's pattern what the schema and the constraints add to each of its firings, as a run does: the nodes
    /// that its references name, the single children that are required, and the values that dependencies pass on.
    void complete(Node& root, sql::NamePool& names) const
    {
        for (const Reference& reference : m_target.references)
            addHomes(root, reference);
        addRequired(root, names);
        for (const Dependency& dependency : m_target.dependencies) {
            for (std::size_t i = 0; i < dependency.subjects.size(); ++i) {
                const Selection& arguments = dependency.arguments.selections[i];
                for (Node* owner : nodesAt(root, arguments.node)) {
                    if (tupleOf(*owner, arguments) && nodesAt(*owner, dependency.subjects[i]).empty())
                        reach(*owner, dependency.subjects[i], true).term = variableFor(dependency.subjects[i], names);
                }
            }
        }
    }

    [[nodiscard]] std::string pattern(const Node& node) const
    {
        std::vector<std::string> items;
        for (const Node& child : node.children)
            items.push_back(pattern(child));
        return step(node) + (items.empty() ? "" : '[' + joined(items, ", ") + ']') +
               (node.term.empty() ? "" : (node.isToken ? " has " : " = ") + node.term);
    }

    /// Δ: each node, with the key of every step down to it. Steps without a key are numbered as they are met.
    void keyPatterns(const Node& node, const std::string& above, std::size_t& unkeyed,
                     std::vector<std::string>& found) const
    {
        const std::optional<std::string> key = keyOf(node);
        const bool isTold = key || m_tree[node.place].isSingle;
        const std::string own =
            above + '/' + step(node) + (isTold ? key.value_or("") : "[#" + std::to_string(++unkeyed) + ']');
        if (!node.term.empty())
            found.push_back(own + (node.isToken ? "[has " : "[") + node.term + ']');
        else if (node.place != TargetTree::root)
            found.push_back(own);
        for (const Node& child : node.children) {
            if (!m_tree[child.place].isIdentity())
                keyPatterns(child, own, unkeyed, found);
        }
    }

    /// The part of ψ that says what dependencies make of the pattern's terms.
    [[nodiscard]] std::vector<std::string> dependencies(const Node& root) const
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
        return found;
    }

    /// The part of ψ that says which keys the references name.
    [[nodiscard]] std::vector<std::string> references(const Node& root) const
    {
        const auto spelled = [&](const Identity& identity) {
            std::vector<std::string> tuples;
            for (const std::vector<std::string>& terms : tuplesOf(root, identity))
                tuples.push_back(terms.size() == 1 ? terms.front() : '(' + joined(terms, ", ") + ')');
            return tuples;
        };
        std::vector<std::string> found;
        for (const Reference& reference : m_target.references) {
            const std::vector<std::string> holders = spelled(reference.holders);
            for (const std::string& referrer : holders.empty() ? holders : spelled(reference.referrers))
                found.push_back(referrer +
                                (holders.size() == 1 ? " = " + holders.front() : " ∈ {" + joined(holders, ", ") + '}'));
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
    [[nodiscard]] std::string step(const Node& node) const
    {
        const Place& place = m_tree[node.place];
        return (place.kind == Place::Kind::Text        ? "text()"
                : place.kind == Place::Kind::Attribute ? '@' + place.name.local
                                                       : place.name.local) +
               (node.isOptional ? "?" : "");
    }

    [[nodiscard]] std::string variableFor(PlaceId place, sql::NamePool& names) const
    {
        return '$' + names.take(asciiLowered(m_tree[place].name.local));
    }

    /// The node at the place under this one. What the parent has room for several of is always added.
    Node& reach(Node& top, PlaceId place, bool isOptional) const
    {
        Node* at = &top;
        for (const PlaceId next : m_tree.path(top.place, place)) {
            const auto known = std::ranges::find(at->children, next, &Node::place);
            at = known != at->children.end() && m_tree[next].isSingle
                     ? &*known
                     : &at->children.emplace_back(Node{.place = next, .isOptional = isOptional});
        }
        return *at;
    }

    void addHomes(Node& root, const Reference& reference) const
    {
        if (!reference.home || reference.hasOtherHomes)
            return;
        for (Node* scope : nodesAt(root, reference.referrers.scope)) {
            for (const std::vector<std::string>& terms : tuplesOf(*scope, reference.referrers)) {
                if (std::ranges::count(tuplesOf(*scope, reference.holders), terms) > 0)
                    continue;
                Node& home = reach(*scope, reference.home->node, false);
                for (std::size_t i = 0; i < terms.size(); ++i)
                    reach(home, reference.home->fields[i].front(), false).term = terms[i];
            }
        }
    }

    void addRequired(Node& node, sql::NamePool& names) const
    {
        const Place& place = m_tree[node.place];
        if (node.term.empty() && place.value && place.needsValue && !place.texts)
            node.term = place.isFixed ? language::stringLiteral(*place.defaultValue) : variableFor(node.place, names);
        const auto content = m_target.contents.find(node.place);
        for (std::size_t i = 0; i < place.children.size() && content->second.isPlain(); ++i) {
            if (content->second.isRequired(i) && m_tree[place.children[i]].isSingle)
                reach(node, place.children[i], false);
        }
        for (Node& child : node.children)
            addRequired(child, names);
    }

    [[nodiscard]] std::string relative(PlaceId top, PlaceId bottom) const
    {
        const std::string whole = m_tree.describe(bottom);
        const std::size_t skipped = m_tree.describe(top).size() + 1;
        return skipped < whole.size() ? whole.substr(skipped) : ".";
    }

    static std::string termOf(const Node& node) { return node.term.empty() ? "_" : node.term; }

    template <typename MaybeConstNode>
    [[nodiscard]] std::vector<MaybeConstNode*> nodesAt(MaybeConstNode& top, PlaceId place) const
    {
        if (top.place == (m_tree[place].kind == Place::Kind::Token ? m_tree[place].parent : place))
            return {&top};
        std::vector<MaybeConstNode*> found;
        for (MaybeConstNode& child : top.children) {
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

    [[nodiscard]] std::vector<std::vector<std::string>> tuplesOf(const Node& root, const Identity& identity) const
    {
        std::vector<std::vector<std::string>> tuples;
        for (const Selection& selection : identity.selections) {
            for (const Node* node : nodesAt(root, selection.node)) {
                if (const std::optional<std::vector<std::string>> terms = tupleOf(*node, selection))
                    tuples.push_back(*terms);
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

void addSteps(Node& parent, const ir::Rule& rule, NodeId id, const std::vector<PlaceId>& places, const TargetTree& tree)
{
    const ir::Emit& step = rule.to.nodes[id];
    const auto isSame = [&](const Node& each) {
        return each.place == places[id] && tree[each.place].isSingle && (each.term.empty() || !step.value);
    };
    const auto known = std::ranges::find_if(parent.children, isSame);
    Node& own = places[id] == parent.place ? parent
                : known != parent.children.end()
                    ? *known
                    : parent.children.emplace_back(Node{.place = places[id], .isOptional = step.condition.has_value()});
    if (step.value) {
        own.term = ir::spell(step.value->term, rule);
        own.isToken = step.value->isToken;
    }
    for (const NodeId child : step.children)
        addSteps(own, rule, child, places, tree);
}

std::string implication(std::vector<std::string> premises, const Node& root, const Formulas& formulas)
{
    std::ranges::move(formulas.dependencies(root), std::back_inserter(premises));
    std::vector<std::string> conclusions;
    std::size_t unkeyed = 0;
    formulas.keyPatterns(root, "", unkeyed, conclusions);
    return "    " + joined(premises, "\n  ∧ ") + "\n  ⇒ " +
           (conclusions.empty() ? '/' + formulas.pattern(root) : joined(conclusions, "\n  ∧ ")) + '\n';
}

std::string listConstraints(const Target& target, const Formulas& formulas)
{
    std::string text;
    const auto list = [&](std::string_view kind, const Identity& identity, const Selection& selection) {
        text.append("  ").append(kind).append(formulas.constraint(identity, selection) + "   from " +
                                              target.causes[identity.cause].name.str() + '\n');
    };
    for (const Identity& key : target.keys) {
        // A key that selects just its own scope tells no nodes apart. The checker warns of it.
        for (const Selection& selection : key.selections) {
            if (selection.node != key.scope || key.name.local.empty())
                list("key ", key, selection);
        }
    }
    for (const Reference& reference : target.references) {
        for (const Selection& selection : reference.referrers.selections)
            list("reference ", reference.referrers, selection);
    }
    for (const Dependency& dependency : target.dependencies) {
        for (const Selection& selection : dependency.arguments.selections)
            list("arguments of " + dependency.function + ' ', dependency.arguments, selection);
    }
    return text.empty() ? "  none\n" : text;
}

std::string constraintsAndAutomapping(const std::string& side, const Target& schema)
{
    const Formulas formulas(schema);
    sql::NamePool names;
    const Node whole = formulas.wholeTree(TargetTree::root, names);
    std::vector<std::string> premises = formulas.references(whole);
    premises.insert(premises.begin(), '/' + formulas.pattern(whole));
    return "Constraints of the " + side + ", as (scope, (nodes, (fields)))\n" + listConstraints(schema, formulas) +
           "\nAutomapping of the " + side + '\n' + implication(std::move(premises), whole, formulas) + '\n';
}

/// The first construct that the paper's mappings have no form for.
std::optional<Span> beyondMappings(const ir::Rule& rule)
{
    const auto isPlain = [&](const ir::Emit& emit) { return emit.scope == 0 && emit.premises.empty(); };
    const auto emit = std::find_if_not(rule.to.nodes.begin() + 1, rule.to.nodes.end(), isPlain);
    if (rule.firing != 0)
        return rule.scopes[rule.firing].where;
    return emit == rule.to.nodes.end() ? std::nullopt : std::optional(emit->where);
}

std::string mappingsOf(const ir::Rule& rule, const language::RuleStatement& statement,
                       const language::SyntaxTree& syntax, const Target& target, const std::vector<PlaceId>& places)
{
    if (const std::optional<Span> where = beyondMappings(rule))
        return "Rule " + rule.name + " is no c-mapping, as it has a loop, a group, an order or an if on line " +
               std::to_string(where->line) + "; explain tgds shows it\n";
    std::vector<std::string> premises;
    for (const language::Path& path : statement.from.paths)
        premises.push_back((statement.from.isDistinct && premises.empty() ? "distinct " : "") +
                           collapsed(syntax.slice(path.range)));
    for (const language::LetClause& let : statement.lets)
        premises.push_back('$' + let.variable.text + " = " + std::string(syntax.slice(let.value.range)));
    for (const language::WhereClause& clause : statement.wheres)
        premises.emplace_back(syntax.slice(clause.condition.range));
    const Formulas formulas(target);
    Node root;
    addSteps(root, rule, ir::Pattern::document, places, target.tree);
    const std::string correspondence = joined(premises, "\n  ∧ ") + "\n  ⇒ /" + formulas.pattern(root);
    sql::NamePool names;
    for (const ir::Variable& variable : rule.variables)
        names.take(variable.name);
    formulas.complete(root, names);
    return "c-mapping of rule " + rule.name + "\n    " + correspondence + "\n\nt-mapping of rule " + rule.name + '\n' +
           implication(std::move(premises), root, formulas);
}

} // namespace

std::string printKeys(const ir::Program& mapping, const Target& target, const language::SyntaxTree& syntax,
                      std::optional<std::size_t> onlyRule)
{
    std::vector<std::string> mappings;
    for (std::size_t i = 0; i < mapping.rules.size(); ++i) {
        if (onlyRule.value_or(i) == i)
            mappings.push_back(mappingsOf(mapping.rules[i], syntax.rules[i], syntax, target, target.stepPlaces[i]));
    }
    return "The key patterns stand after ⇒. A step with [#1] has no key, so each match makes its own node.\n\n" +
           constraintsAndAutomapping("source", Target(sourceOutlineOf(mapping))) +
           constraintsAndAutomapping("target", target) + joined(mappings, "\n");
}

} // namespace espalier::exchange
