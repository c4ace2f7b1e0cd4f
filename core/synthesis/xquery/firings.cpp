#include "synthesis/xquery/firings.h"

#include "synthesis/xquery/record.h"
#include "synthesis/xquery/source_paths.h"

#include <algorithm>

namespace espalier::synthesis::xq {
namespace {

using namespace xquery;
using language::Axis;
using language::Expression;
using language::NodeId;
using language::Pattern;
using language::PatternNode;
using VariableForm = Terms::Binding::Form;

/// Steps that are one path, as only the last of them says anything but its name.
using Chain = std::vector<NodeId>;

/// Steps that match together or not at all: the whole pattern, or an optional part.
struct Block {
    Terms terms;
    Clauses clauses;
    std::vector<Expression> pending; ///< Conditions that wait for their variables.
    /// The variable of each loop that can go round more than once, and whether it goes over a part of an index.
    /// The key is twice the step for a loop over its nodes, and one more for a loop over its values.
    std::map<NodeId, std::pair<std::string, bool>> loops;
    bool isInOrder = true; ///< Whether the loops nest as their steps stand in the text.
    std::size_t outerLoops = 0;

    [[nodiscard]] std::size_t depth() const { return outerLoops + loops.size(); }
};

/// The node of a step that has been matched.
struct Anchor {
    Expr node;
    std::optional<Expr> onlyPath; ///< From the document, if the source has at most one such node.
    Block* block = nullptr;
    std::size_t depth = 0;
};

/// A step under the end of a chain, whose value or node must be something that is already known.
struct Probe {
    Chain spine;
    NodeId step = 0;
    Expression known;
    bool isByNode = false;
};

class PatternTranslator {
public:
    PatternTranslator(const language::Rule& rule, Script& script)
        : m_rule(rule), m_nodes(rule.from.nodes), m_script(script), m_paths(rule.from, script),
          m_anchors(m_nodes.size())
    {
        m_anchors[Pattern::document] = {variable("source"), variable("source")};
    }

    Firings translate()
    {
        Block top{Terms(m_rule, m_script), {}, m_rule.conditions};
        matchAll(top, m_nodes[Pattern::document].children);
        if (top.clauses.empty() || top.clauses.front().kind == Clause::Kind::Where)
            top.clauses.insert(top.clauses.begin(), forEach(top.terms.take("document"), variable("source")));
        if (m_mayRepeat)
            keepDistinct(top);
        for (const language::Let& defined : m_rule.lets)
            top.terms.bindLets(variableTerm(defined.variable), top.clauses);
        return {std::move(top.clauses), std::move(top.terms)};
    }

private:
    [[nodiscard]] Chain chainFrom(NodeId first) const
    {
        for (Chain chain{first};; chain.push_back(m_nodes[chain.back()].children.front())) {
            const PatternNode& node = m_nodes[chain.back()];
            // After other axes a path would sort the nodes of different matches together.
            const bool keepsOrder = node.axis == Axis::Child || node.axis == Axis::NextSibling;
            if (!keepsOrder || node.value || !node.alias.empty() || node.children.size() != 1 ||
                m_nodes[node.children.front()].isOptional)
                return chain;
        }
    }

    [[nodiscard]] bool multiplies(const Chain& steps) const
    {
        return !std::ranges::all_of(steps, [this](NodeId each) { return m_paths.isSingle(each); });
    }

    [[nodiscard]] bool mayLoop(const Chain& steps) const
    {
        return multiplies(steps) || std::ranges::any_of(steps, [this](NodeId each) {
                   return m_nodes[each].value && m_nodes[each].value->isToken;
               });
    }

    [[nodiscard]] bool bindsNew(const Block& block, NodeId first) const
    {
        return std::ranges::any_of(m_rule.from.boundVariables(first),
                                   [&](const std::string& name) { return !block.terms.bindings().contains(name); });
    }

    [[nodiscard]] bool hasKnownTerms(const Block& block, NodeId first) const
    {
        return std::ranges::all_of(m_rule.from.subtree(first), [&](NodeId each) {
            return !m_nodes[each].value || block.terms.isKnown(m_nodes[each].value->term);
        });
    }

    /// Whether it is enough to know that the steps match.
    [[nodiscard]] bool isTest(const Block& block, NodeId first) const
    {
        return !bindsNew(block, first) && hasKnownTerms(block, first) &&
               (multiplies(chainFrom(first)) || !multiplies(m_rule.from.subtree(first)));
    }

    /// Whether an optional part means the same now as after all the steps that are left.
    [[nodiscard]] bool standsAlone(const Block& block, NodeId first, const std::vector<NodeId>& left) const
    {
        const auto openVariables = [&](NodeId top) {
            std::vector<std::string> names = m_rule.from.boundVariables(top);
            for (const NodeId each : m_rule.from.subtree(top)) {
                if (const auto& test = m_nodes[each].value;
                    test && test->term.kind != Expression::Kind::Variable && !block.terms.isKnown(test->term))
                    names = m_rule.from.boundVariables();
            }
            std::erase_if(names, [&](const std::string& name) { return block.terms.bindings().contains(name); });
            return names;
        };
        const std::vector<std::string> own = openVariables(first);
        return std::ranges::none_of(left, [&](NodeId other) {
            return other != first && (other < first || !m_nodes[other].isOptional) &&
                   std::ranges::find_first_of(own, openVariables(other)) != own.end();
        });
    }

    [[nodiscard]] NodeId pick(const Block& block, const std::vector<NodeId>& left) const
    {
        std::vector<NodeId> ready;
        std::ranges::copy_if(left, std::back_inserter(ready),
                             [&](NodeId each) { return !m_nodes[each].isOptional || standsAlone(block, each, left); });
        if (ready.empty())
            return left.front();
        const auto isFree = [&](NodeId each) {
            return !m_nodes[each].isOptional && (!mayLoop(chainFrom(each)) || isTest(block, each));
        };
        if (const auto free = std::ranges::find_if(ready, isFree); free != ready.end())
            return *free;
        // The order of the text needs no sorting, so it is given up only to avoid a cross product.
        const auto isJoined = [&](NodeId each) {
            return !m_nodes[each].isOptional && probeFor(block, chainFrom(each)).has_value();
        };
        const auto joined = std::ranges::find_if(ready, isJoined);
        const bool crosses = m_anchors[m_nodes[ready.front()].parent].onlyPath && block.depth() > 0;
        return crosses && joined != ready.end() ? *joined : ready.front();
    }

    void matchAll(Block& block, std::vector<NodeId> left, std::optional<NodeId> entry = std::nullopt)
    {
        while (!left.empty()) {
            const NodeId first = left.front() == entry ? *entry : pick(block, left);
            std::erase(left, first);
            if (first != entry && m_nodes[first].isOptional) {
                matchOptional(block, first);
            } else if (isTest(block, first)) {
                addTest(block, first);
            } else {
                const Chain chain = chainFrom(first);
                matchChain(block, chain);
                std::ranges::copy(m_nodes[chain.back()].children, std::back_inserter(left));
                std::ranges::sort(left);
            }
            applyConditions(block, false);
        }
        applyConditions(block, true);
        if (!block.isInOrder)
            restoreOrder(block);
    }

    static void applyConditions(Block& block, bool all)
    {
        std::erase_if(block.pending, [&](const Expression& condition) {
            if (!all && !block.terms.isKnown(condition))
                return false;
            block.terms.bindLets(condition, block.clauses);
            block.clauses.push_back(where(block.terms.condition(condition)));
            return true;
        });
    }

    Expr follow(Expr from, const Chain& steps)
    {
        for (const NodeId each : steps)
            from = m_paths.follow(std::move(from), each);
        return from;
    }

    [[nodiscard]] std::optional<Probe> probeAt(const Block& block, NodeId id) const
    {
        const PatternNode& node = m_nodes[id];
        if (block.terms.bindings().contains(node.alias))
            return Probe{{}, id, variableTerm(node.alias), true};
        std::vector<const Expression*> equals;
        if (node.value)
            equals.push_back(&node.value->term);
        const auto isTheValue = [&](const Expression& side) {
            return node.value && node.value->term.kind == Expression::Kind::Variable &&
                   side.kind == Expression::Kind::Variable && side.text == node.value->term.text;
        };
        for (const Expression& condition : block.pending) {
            for (std::size_t side = 0; side < 2 && condition.isOperator("="); ++side) {
                if (isTheValue(condition.operands[side]))
                    equals.push_back(&condition.operands[1 - side]);
            }
        }
        for (const Expression* other : equals) {
            if (!other->variables().empty() && block.terms.isKnown(*other))
                return Probe{{}, id, *other};
        }
        for (const NodeId child : node.children) {
            if (std::optional<Probe> probe = m_nodes[child].isOptional ? std::nullopt : probeAt(block, child)) {
                probe->spine.insert(probe->spine.begin(), child);
                return probe;
            }
        }
        return std::nullopt;
    }

    /// There is none where an index would be made as often as it is used.
    [[nodiscard]] std::optional<Probe> probeFor(const Block& block, const Chain& chain) const
    {
        const Anchor& anchor = m_anchors[m_nodes[chain.front()].parent];
        const bool isRepeated = block.depth() > (anchor.onlyPath ? 0 : anchor.depth);
        return isRepeated && multiplies(chain) ? probeAt(block, chain.back()) : std::nullopt;
    }

    /// The values of the step's node, as the term is compared with them.
    [[nodiscard]] Expr comparable(const Block& block, Expr node, NodeId id, const Expression& term) const
    {
        Expr values = m_paths.valuesOf(std::move(node), id);
        return block.terms.isNumber(term) ? mapped(std::move(values), call("local:number", {contextItem()})) : values;
    }

    [[nodiscard]] static Expr sought(const Block& block, const Expression& term)
    {
        return block.terms.isNumber(term) ? block.terms.number(term) : block.terms.value(term);
    }

    /// The nodes at the end of the chain that the probe finds, in document order.
    Expr lookUp(Block& block, const Chain& chain, const Probe& probe)
    {
        const Anchor& anchor = m_anchors[m_nodes[chain.front()].parent];
        const std::string node = block.terms.take("node");
        const std::string key = block.terms.take("key");
        const Expr keyOfNode = probe.isByNode ? call("generate-id", {contextItem()})
                                              : comparable(block, contextItem(), probe.step, probe.known);
        Expr keys = mapped(follow(variable(node), probe.spine), keyOfNode);
        if (mayLoop(probe.spine) || mayLoop({probe.step}))
            keys = call("distinct-values", {std::move(keys)});
        const Expr index =
            call("map:merge", {flwor({forEach(node, follow(anchor.onlyPath.value_or(anchor.node), chain)),
                                      forEach(key, std::move(keys)), groupBy({{key, variable(key)}})},
                                     call("map:entry", {variable(key), variable(node)}))});

        const NodeId named = m_nodes[chain.back()].isAttribute ? m_nodes[chain.back()].parent : chain.back();
        const std::string wish = wordFor(named) + "-by-" + wordFor(probe.step);
        Expr table;
        if (anchor.onlyPath) {
            table = m_script.declare({wish, index, "For a join of rule " + m_rule.name}, &block.terms.names());
        } else {
            table = variable(block.terms.take(wish));
            Clauses& clauses = anchor.block->clauses;
            clauses.insert(std::next(clauseOf(clauses, anchor.node.text)), let(table.text, index));
        }
        block.terms.bindLets(probe.known, block.clauses);
        const Expr wanted = sought(block, probe.known);
        return lookup(table, probe.isByNode ? mapped(wanted, call("generate-id", {contextItem()})) : wanted);
    }

    static Clauses::iterator clauseOf(Clauses& clauses, const std::string& name)
    {
        return std::ranges::find_if(clauses,
                                    [&](const Clause& each) { return !each.names.empty() && each.names[0] == name; });
    }

    [[nodiscard]] std::string wordFor(NodeId id) const { return m_nodes[id].name.local.value_or("element"); }

    /// Those of the step's nodes that have its value and the steps under it. All their terms are known.
    Expr filtered(Block& block, Expr nodes, NodeId id)
    {
        const PatternNode& node = m_nodes[id];
        if (!node.alias.empty())
            nodes = nodes[infix("is", {contextItem(), block.terms.value(variableTerm(node.alias))})];
        if (node.value)
            nodes = nodes[valueTest(block, contextItem(), id)];
        for (const NodeId child : node.children) {
            if (const Chain chain = chainFrom(child); !m_nodes[child].isOptional)
                nodes = nodes[call("exists", {filtered(block, follow(contextItem(), chain), chain.back())})];
        }
        return nodes;
    }

    Expr valueTest(Block& block, Expr node, NodeId id)
    {
        const Expression& term = m_nodes[id].value->term;
        block.terms.bindLets(term, block.clauses);
        return infix("=", {comparable(block, std::move(node), id, term), sought(block, term)});
    }

    void addTest(Block& block, NodeId first)
    {
        const Chain chain = chainFrom(first);
        if (m_settled.contains(chain.back()))
            return;
        const std::optional<Probe> probe = probeFor(block, chain);
        Expr nodes = probe ? lookUp(block, chain, *probe) : follow(m_anchors[m_nodes[first].parent].node, chain);
        nodes = filtered(block, std::move(nodes), chain.back());
        block.clauses.push_back(where(call("exists", {std::move(nodes)})));
    }

    static void addLoop(Block& block, NodeId id, const std::string& name, bool isOverIndex)
    {
        block.isInOrder = block.isInOrder && block.loops.lower_bound(id + 1) == block.loops.end();
        block.loops[id] = {name, isOverIndex};
    }

    void matchChain(Block& block, const Chain& chain)
    {
        const NodeId id = chain.back();
        const PatternNode& node = m_nodes[id];
        const Anchor& above = m_anchors[m_nodes[chain.front()].parent];
        const std::optional<Probe> probe = probeFor(block, chain);
        Expr nodes = probe ? lookUp(block, chain, *probe) : follow(above.node, chain);
        if (node.value && node.children.empty() && node.alias.empty() && !probe &&
            (!node.mayBeNil || node.value->isToken)) {
            bindValue(block, id, mapped(std::move(nodes), m_paths.valuesOf(contextItem(), id)), mayLoop(chain), true);
            return;
        }
        if (probe && isSettledBy(*probe))
            m_settled.insert(probe->step);

        const bool isNew = !node.alias.empty() && !block.terms.bindings().contains(node.alias);
        const std::string name =
            isNew ? block.terms.bind(node.alias, VariableForm::Node, false) : block.terms.take(wordFor(id));
        block.clauses.push_back(forEach(name, std::move(nodes)));
        if (multiplies(chain)) {
            addLoop(block, 2 * id, name, probe.has_value());
            m_mayRepeat = m_mayRepeat || !m_paths.isDetermined(id) || node.isAttribute;
        }
        m_anchors[id] = {variable(name), {}, &block, block.depth()};
        if (above.onlyPath && !multiplies(chain))
            m_anchors[id].onlyPath = follow(*above.onlyPath, chain);

        if (!node.alias.empty() && !isNew)
            block.clauses.push_back(where(infix("is", {variable(name), block.terms.value(variableTerm(node.alias))})));
        if (node.value && block.terms.isKnown(node.value->term)) {
            Expr holds = valueTest(block, variable(name), id);
            block.clauses.push_back(where(std::move(holds)));
        } else if (node.value) {
            bindValue(block, id, m_paths.valuesOf(variable(name), id), node.value->isToken, node.value->isToken);
        }
    }

    /// Whether the steps down to the probe ask for nothing that the index has not shown.
    [[nodiscard]] bool isSettledBy(const Probe& probe) const
    {
        const PatternNode& node = m_nodes[probe.step];
        return !probe.spine.empty() && chainFrom(probe.spine.front()) == probe.spine && node.children.empty() &&
               node.alias.empty() && node.value->term.range.begin == probe.known.range.begin;
    }

    void bindValue(Block& block, NodeId id, Expr values, bool areSeveral, bool mayBeNone)
    {
        const Expression& term = m_nodes[id].value->term;
        const bool isVariable = term.kind == Expression::Kind::Variable;
        const std::string bound = isVariable ? term.text : '#' + std::to_string(id);
        const std::string name = block.terms.bind(bound, VariableForm::Value, !mayBeNone && m_nodes[id].mayBeNil);
        if (areSeveral)
            values = call("distinct-values", {std::move(values)});
        block.clauses.push_back(mayBeNone ? forEach(name, std::move(values)) : let(name, std::move(values)));
        if (areSeveral)
            addLoop(block, 2 * id + 1, name, false);
        if (!isVariable) {
            block.pending.push_back({Expression::Kind::Operator, "=", {variableTerm(bound), term}});
            m_mayRepeat = m_mayRepeat || areSeveral;
        }
    }

    void matchOptional(Block& block, NodeId first)
    {
        if (!bindsNew(block, first))
            return;
        Block part{.terms = block.terms, .outerLoops = block.depth()};
        matchAll(part, {first}, first);
        std::vector<std::string> variables = m_rule.from.boundVariables(first);
        std::erase_if(variables, [&](const std::string& name) { return block.terms.bindings().contains(name); });

        Record found;
        for (const std::string& each : variables) {
            found.set(each, part.terms.value(variableTerm(each)));
            block.terms.bind(each, part.terms.bindings().at(each).form, true);
        }
        const auto nameOf = [&](const std::string& each) { return block.terms.bindings().at(each).name; };
        if (variables.size() == 1 && part.loops.empty()) {
            const std::string name = nameOf(variables.front());
            block.clauses.push_back(let(name, part.clauses.size() == 1 ? part.clauses.front().values.front()
                                                                       : flwor(part.clauses, variable(name))));
            return;
        }
        // BaseX gives wrong results for some loops with `allowing empty`.
        const std::string name = block.terms.take(wordFor(first) + "-part");
        block.clauses.push_back(forEach(name, call("local:optional", {flwor(part.clauses, found.map())})));
        if (!part.loops.empty())
            addLoop(block, 2 * first, name, false);
        for (const std::string& each : variables)
            block.clauses.push_back(let(nameOf(each), lookup(variable(name), string(each))));
    }

    static void restoreOrder(Block& block)
    {
        std::vector<std::pair<Expr, std::string>> keys;
        for (const auto& [id, loop] : block.loops) {
            if (const auto& [name, isOverIndex] = loop; isOverIndex) {
                keys.emplace_back(call("local:document-order", {variable(name)}), "");
            } else {
                std::string& position = clauseOf(block.clauses, name)->names[1];
                position = block.terms.take(name + "-at");
                keys.emplace_back(variable(position), "");
            }
        }
        block.clauses.push_back(orderBy(std::move(keys)));
    }

    void keepDistinct(Block& top) const
    {
        const Expr match = variable(top.terms.take("match"));
        std::vector<std::pair<std::string, Expr>> keys;
        Clauses nodes;
        for (const std::string& each : m_rule.from.boundVariables()) {
            const Expr value = top.terms.value(variableTerm(each));
            if (m_rule.from.isNodeVariable(each)) {
                keys.emplace_back(top.terms.take(value.text + "-id"), call("generate-id", {value}));
                nodes.push_back(let(value.text, value[integer(1)]));
            } else {
                keys.emplace_back(value.text, value);
            }
        }
        top.terms.forgetLets();
        top.clauses.insert(top.clauses.end(), {remark("Equal matches fire once."), count(match.text)});
        if (keys.empty())
            top.clauses.push_back(where(infix("=", {match, integer(1)})));
        else
            top.clauses.insert(top.clauses.end(), {groupBy(std::move(keys)), orderBy({{match[integer(1)], ""}})});
        top.clauses.insert(top.clauses.end(), nodes.begin(), nodes.end());
    }

    const language::Rule& m_rule;
    const std::vector<PatternNode>& m_nodes;
    Script& m_script;
    SourcePaths m_paths;
    std::vector<Anchor> m_anchors;
    std::set<NodeId> m_settled;
    bool m_mayRepeat = false;
};

} // namespace

Firings firingsOf(const language::Rule& rule, Script& script)
{
    return PatternTranslator(rule, script).translate();
}

} // namespace espalier::synthesis::xq
