#include "backend/xquery/rules/firings.h"

#include "backend/xquery/rules/source_paths.h"
#include "backend/xquery/script/record.h"
#include "exchange/source/determinants.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using namespace xquery;
using ir::Axis;
using ir::NodeId;
using ir::Pattern;
using ir::Step;
using ir::VariableId;

/// Steps that are one path, as only the last of them says anything but its name.
using Chain = std::vector<NodeId>;

/// Steps that match together or not at all: the whole pattern, or an optional part.
struct Block {
    Terms terms;
    Clauses clauses;
    ir::Exprs pending; ///< Conditions that wait for their variables.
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
    ir::Expr known;
    ir::Type type = ir::Type::Node; ///< As which they are compared.
    bool isTheTest = false;         ///< Whether that is all that the step's test says.
};

/// What is done about matches that are one firing.
enum class Repeats {
    Ignored,  ///< They stay, in any order.
    ByValues, ///< They are grouped by the variables.
    ByNodes,  ///< They are grouped by the counted nodes too, each of which gets a variable for its id.
};

class PatternTranslator {
public:
    PatternTranslator(const ir::Rule& rule, Script& script, Repeats repeats)
        : m_rule(rule), m_scope(rule.from()), m_nodes(m_scope.pattern.nodes), m_script(script), m_repeats(repeats),
          m_paths(m_scope.pattern, script), m_determinants(m_scope.pattern, *script.mapping().source),
          m_anchors(m_nodes.size())
    {
        m_anchors[Pattern::document] = {variable("source"), variable("source")};
        for (const ir::Expr& filter : m_scope.filters)
            m_filtered.merge(rule.inputsOf(filter));
    }

    Firings translate()
    {
        Block top{Terms(m_rule, m_script), {}, m_scope.filters};
        matchAll(top, m_nodes[Pattern::document].children);
        if (top.clauses.empty() || top.clauses.front().kind == Clause::Kind::Where)
            top.clauses.insert(top.clauses.begin(), forEach(top.terms.take("document"), variable("source")));
        if (m_mayRepeat && m_repeats != Repeats::Ignored)
            keepDistinct(top);
        return {std::move(top.clauses), std::move(top.terms)};
    }

    [[nodiscard]] bool mayRepeat() const { return m_mayRepeat; }

private:
    [[nodiscard]] bool isFixed(NodeId id) const { return id == Pattern::document || m_determinants.isFixed(id); }

    /// Whether anything but the step's own test reads its value.
    [[nodiscard]] bool bindsValue(const Step& node) const
    {
        return node.value && (!node.test || m_filtered.contains(node.slot));
    }

    [[nodiscard]] bool leads(NodeId id) const
    {
        NodeId above = id;
        while (above != Pattern::document && m_determinants.leaderOf(above) != id)
            above = m_nodes[above].parent;
        return above != Pattern::document;
    }

    [[nodiscard]] Chain chainFrom(NodeId first) const
    {
        for (Chain chain{first};; chain.push_back(m_nodes[chain.back()].children.front())) {
            const Step& node = m_nodes[chain.back()];
            // After other axes a path would sort the nodes of different matches together.
            const auto keepsOrder = [](const Step& each) {
                return each.axis == Axis::Child || each.axis == Axis::NextSibling;
            };
            if (!keepsOrder(node) || node.value || node.alias || node.children.size() != 1 || leads(chain.back()))
                return chain;
            const NodeId next = node.children.front();
            const bool countsBoth = keepsOrder(m_nodes[next]) && isFixed(next);
            if (m_nodes[next].isOptional || (isFixed(chain.back()) && !countsBoth && tellsApart(chain)) ||
                (m_repeats == Repeats::ByNodes && m_nodes[next].isAttribute && isFixed(next)))
                return chain;
        }
    }

    /// Whether the node at the end tells firings apart, and the node before the chain does not do that already.
    [[nodiscard]] bool tellsApart(const Chain& chain) const
    {
        return !m_scope.isDistinct && m_repeats != Repeats::Ignored && isFixed(chain.back()) &&
               (multiplies(chain) || !isFixed(m_nodes[chain.front()].parent));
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

    /// Whether the steps bind a variable, or have nodes that count.
    [[nodiscard]] bool addsToRow(const Block& block, NodeId first) const
    {
        return std::ranges::any_of(m_scope.pattern.subtree(first), [&](NodeId each) {
            const Step& node = m_nodes[each];
            Chain down{each};
            while (down.front() != first)
                down.insert(down.begin(), m_nodes[down.front()].parent);
            return bindsValue(node) ||
                   (node.alias ? !block.terms.isBound(*node.alias) : node.isCounted && tellsApart(down));
        });
    }

    /// The variables that the steps bind or wait for.
    [[nodiscard]] std::set<VariableId> openVariables(const Block& block, NodeId first) const
    {
        std::set<VariableId> open;
        for (const NodeId each : m_scope.pattern.subtree(first)) {
            const Step& node = m_nodes[each];
            if (node.test)
                open.merge(m_rule.inputsOf(*node.test));
            if (bindsValue(node))
                open.insert(node.slot);
            else if (node.value)
                open.erase(node.slot);
            if (node.alias)
                open.insert(*node.alias);
        }
        std::erase_if(open, [&](VariableId id) { return block.terms.isBound(id); });
        return open;
    }

    /// Whether it is enough to know that the steps match.
    [[nodiscard]] bool isTest(const Block& block, NodeId first) const
    {
        return !addsToRow(block, first) && openVariables(block, first).empty() &&
               (multiplies(chainFrom(first)) || !multiplies(m_scope.pattern.subtree(first)));
    }

    /// Whether an optional part means the same now as after all the steps that are left.
    [[nodiscard]] bool standsAlone(const Block& block, NodeId first, const std::vector<NodeId>& left) const
    {
        const std::set<VariableId> own = openVariables(block, first);
        return std::ranges::none_of(left, [&](NodeId other) {
            return other != first && (other < first || !m_nodes[other].isOptional) &&
                   std::ranges::find_first_of(own, openVariables(block, other)) != own.end();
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
        const bool isLed =
            std::ranges::any_of(block.loops, [this](const auto& loop) { return leaderOf(loop.first) != nullptr; });
        if ((!block.isInOrder || isLed) && m_repeats != Repeats::Ignored)
            restoreOrder(block);
    }

    static void applyConditions(Block& block, bool all)
    {
        std::erase_if(block.pending, [&](const ir::Expr& condition) {
            if (!all && !block.terms.isKnown(condition))
                return false;
            block.terms.bindLets(condition, block.clauses);
            block.clauses.push_back(where(block.terms(condition).expr));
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
        const Step& node = m_nodes[id];
        if (node.alias && block.terms.isBound(*node.alias))
            return Probe{{}, id, m_rule.variables[*node.alias].use};
        ir::Exprs conditions = node.value ? block.pending : ir::Exprs();
        if (node.test)
            conditions.insert(conditions.begin(), *node.test);
        for (const ir::Expr& condition : conditions) {
            for (std::size_t side = 0; side < 2 && condition.compares("="); ++side) {
                const ir::Expr& other = condition.operands[1 - side];
                if (condition.operands[side].unconverted().variable() == node.slot && !other.variables().empty() &&
                    block.terms.isKnown(other))
                    return Probe{{}, id, other, condition.as<ir::Expr::Comparison>()->type, condition == node.test};
            }
        }
        for (const NodeId child : node.children) {
            if (std::optional<Probe> probe = m_nodes[child].isOptional ? std::nullopt : probeAt(block, child)) {
                probe->spine.insert(probe->spine.begin(), child);
                return probe;
            }
        }
        return std::nullopt;
    }

    /// A default is no node, so an attribute that can be on many elements is known by its owner.
    [[nodiscard]] bool needsOwner(NodeId id) const
    {
        return m_repeats == Repeats::ByNodes && m_nodes[id].isAttribute && m_nodes[id].axis == Axis::Descendant;
    }

    /// There is none where an index would be made as often as it is used.
    [[nodiscard]] std::optional<Probe> probeFor(const Block& block, const Chain& chain) const
    {
        const Anchor& anchor = m_anchors[m_nodes[chain.front()].parent];
        const bool isRepeated = block.depth() > (anchor.onlyPath ? 0 : anchor.depth);
        return isRepeated && multiplies(chain) && !needsOwner(chain.back()) ? probeAt(block, chain.back())
                                                                            : std::nullopt;
    }

    /// What an index has for the node of the probe's step, which is the context item.
    [[nodiscard]] Expr keysOf(const Probe& probe) const
    {
        if (probe.type == ir::Type::Node)
            return call("generate-id", {contextItem()});
        const Expr values = m_paths.valuesOf(contextItem(), probe.step);
        if (m_nodes[probe.step].value->isToken && functions::valueSpaceOf(probe.type).canonical)
            return mapped(values, converted({contextItem()}, probe.type).expr);
        return converted({values}, probe.type).expr;
    }

    /// The nodes at the end of the chain that the probe finds, in document order.
    Expr lookUp(Block& block, const Chain& chain, const Probe& probe)
    {
        const Anchor& anchor = m_anchors[m_nodes[chain.front()].parent];
        const std::string node = block.terms.take("node");
        const std::string key = block.terms.take("key");
        Expr keys = mapped(follow(variable(node), probe.spine), keysOf(probe));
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
        const Expr wanted = converted(block.terms(probe.known), probe.type).expr;
        return lookup(table, probe.type == ir::Type::Node ? mapped(wanted, keysOf(probe)) : wanted);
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
        const Step& node = m_nodes[id];
        if (node.alias)
            nodes = nodes[infix("is", {contextItem(), block.terms.bindings().at(*node.alias).expr})];
        if (node.test)
            nodes = nodes[valueTest(block, contextItem(), id)];
        for (const NodeId child : node.children) {
            if (const Chain chain = chainFrom(child); !m_nodes[child].isOptional)
                nodes = nodes[call("exists", {filtered(block, follow(contextItem(), chain), chain.back())})];
        }
        return nodes;
    }

    Expr valueTest(Block& block, Expr item, NodeId id)
    {
        const Step& node = m_nodes[id];
        block.terms.bindLets(*node.test, block.clauses);
        Expr values = m_paths.valuesOf(std::move(item), id);
        // An = between texts holds if it does for any token.
        if (!node.value->isToken || (node.test->compares("=") && node.test->operands.front().variable()))
            return block.terms.holdsWith(*node.test, node.slot, std::move(values));
        const std::string token = block.terms.take("token");
        return some({forEach(token, std::move(values))}, block.terms.holdsWith(*node.test, node.slot, variable(token)));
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

    /// Keeps what tells the step's nodes apart, or else its tokens, in a variable that the rule does not have.
    void addMark(Block& block, NodeId id, bool ofToken, Expr mark)
    {
        const VariableId own = m_rule.variables.size() + 2 * id + (ofToken ? 1 : 0);
        block.clauses.push_back(let(block.terms.bind(own, wordFor(id) + "-id"), std::move(mark)));
    }

    void matchChain(Block& block, const Chain& chain)
    {
        const NodeId id = chain.back();
        const Step& node = m_nodes[id];
        const Anchor& above = m_anchors[m_nodes[chain.front()].parent];
        const std::optional<Probe> probe = probeFor(block, chain);
        Expr owner = above.node;
        if (needsOwner(id)) {
            owner = variable(block.terms.take("owner"));
            const Chain before(chain.begin(), chain.end() - 1);
            block.clauses.push_back(forEach(owner.text, follow(above.node, before) / step("descendant-or-self::*")));
            addLoop(block, 2 * id, owner.text, false);
        }
        Expr nodes = needsOwner(id) ? m_paths.attributeOf(owner, id)
                     : probe        ? lookUp(block, chain, *probe)
                                    : follow(above.node, chain);
        const bool isMarked = m_repeats == Repeats::ByNodes && !node.alias && tellsApart(chain);
        const bool isTested = node.test && !bindsValue(node) && block.terms.isKnown(node.value->term);
        if (node.value && node.children.empty() && !node.alias && !probe && !isMarked && !isTested && !leads(id) &&
            (!node.mayBeNil || node.value->isToken) && !(node.test && node.value->isToken && tellsApart(chain))) {
            bindValue(block, id, mapped(std::move(nodes), m_paths.valuesOf(contextItem(), id)), mayLoop(chain), true);
            return;
        }
        if (probe && isSettledBy(*probe))
            m_settled.insert(probe->step);

        const bool isNew = node.alias && !block.terms.isBound(*node.alias);
        const std::string name = isNew ? block.terms.bind(*node.alias) : block.terms.take(wordFor(id));
        block.clauses.push_back(forEach(name, std::move(nodes)));
        if (multiplies(chain)) {
            if (!needsOwner(id))
                addLoop(block, 2 * id, name, probe.has_value());
            m_mayRepeat = m_mayRepeat || !isFixed(id);
        }
        if (isMarked)
            addMark(block, id, false, call("generate-id", {node.isAttribute ? owner : variable(name)}));
        m_anchors[id] = {variable(name), {}, &block, block.depth()};
        if (above.onlyPath && !multiplies(chain))
            m_anchors[id].onlyPath = follow(*above.onlyPath, chain);

        if (node.alias && !isNew)
            block.clauses.push_back(where(infix("is", {variable(name), block.terms.bindings().at(*node.alias).expr})));
        if (isTested) {
            Expr holds = valueTest(block, variable(name), id);
            block.clauses.push_back(where(std::move(holds)));
        } else if (node.value) {
            bindValue(block, id, m_paths.valuesOf(variable(name), id), node.value->isToken, node.value->isToken);
        }
    }

    /// Whether the steps down to the probe ask for nothing that the index has not shown.
    [[nodiscard]] bool isSettledBy(const Probe& probe) const
    {
        const Step& node = m_nodes[probe.step];
        return !probe.spine.empty() && chainFrom(probe.spine.front()) == probe.spine && node.children.empty() &&
               !node.alias && probe.isTheTest;
    }

    void bindValue(Block& block, NodeId id, Expr values, bool areSeveral, bool mayBeNone)
    {
        const Step& node = m_nodes[id];
        const std::string name = block.terms.bind(node.slot);
        const bool countsEach = node.isCounted && !(node.test && node.value->isToken);
        if (areSeveral && !countsEach) {
            values = call("distinct-values", {std::move(values)});
            m_mayRepeat = m_mayRepeat || node.test || hasSpellings(node.slot);
        }
        block.clauses.push_back(mayBeNone ? forEach(name, std::move(values)) : let(name, std::move(values)));
        if (areSeveral)
            addLoop(block, 2 * id + 1, name, false);
        if (m_repeats == Repeats::ByNodes && node.value->isToken && countsEach)
            addMark(block, id, true, positionOf(block, name));
        if (node.test)
            block.pending.push_back(*node.test);
    }

    [[nodiscard]] bool hasSpellings(VariableId id) const
    {
        return functions::valueSpaceOf(m_rule.variables[id].use.type).canonical != nullptr;
    }

    /// The variables that the pattern has bound, without those that only a step's own test reads.
    [[nodiscard]] std::vector<VariableId> rowOf(const Block& block) const
    {
        std::vector<VariableId> all;
        for (const auto& [id, value] : block.terms.bindings()) {
            if (id >= m_rule.variables.size() || (m_rule.variables[id].kind == ir::Variable::Kind::Matched &&
                                                  (!m_rule.variables[id].name.empty() || m_filtered.contains(id))))
                all.push_back(id);
        }
        return all;
    }

    void matchOptional(Block& block, NodeId first)
    {
        if (!addsToRow(block, first))
            return;
        Block part{.terms = block.terms, .outerLoops = block.depth()};
        matchAll(part, {first}, first);
        Record found;
        std::vector<std::string> names;
        for (const VariableId each : rowOf(part)) {
            if (!block.terms.isBound(each))
                found.set(names.emplace_back(block.terms.bind(each)), part.terms.bindings().at(each).expr);
        }
        if (names.size() == 1 && part.loops.empty()) {
            block.clauses.push_back(let(names.front(), part.clauses.size() == 1
                                                           ? part.clauses.front().values.front()
                                                           : flwor(part.clauses, variable(names.front()))));
            return;
        }
        // BaseX gives wrong results for some loops with `allowing empty`.
        const std::string name = block.terms.take(wordFor(first) + "-part");
        block.clauses.push_back(forEach(name, call("local:optional", {flwor(part.clauses, found.map())})));
        if (!part.loops.empty())
            addLoop(block, 2 * first, name, false);
        for (const std::string& each : names)
            block.clauses.push_back(let(each, lookup(variable(name), string(each))));
    }

    static Expr positionOf(Block& block, const std::string& loop)
    {
        std::string& position = clauseOf(block.clauses, loop)->names[1];
        if (position.empty())
            position = block.terms.take(loop + "-at");
        return variable(position);
    }

    /// The node that orders the rounds of a loop in place of the loop's own, if any.
    [[nodiscard]] const Expr* leaderOf(NodeId loop) const
    {
        const std::optional<NodeId> leader = loop % 2 == 0 ? m_determinants.leaderOf(loop / 2) : std::nullopt;
        return leader && m_anchors[*leader].block ? &m_anchors[*leader].node : nullptr;
    }

    void restoreOrder(Block& block) const
    {
        std::vector<std::pair<Expr, std::string>> keys;
        for (const auto& [id, loop] : block.loops) {
            const auto& [name, isOverIndex] = loop;
            if (const Expr* leader = leaderOf(id); leader || isOverIndex)
                keys.emplace_back(call("local:document-order", {leader ? *leader : variable(name)}), "");
            else
                keys.emplace_back(positionOf(block, name), "");
        }
        block.clauses.push_back(orderBy(std::move(keys)));
    }

    void keepDistinct(Block& top) const
    {
        const Expr match = variable(top.terms.take("match"));
        std::vector<std::pair<std::string, Expr>> keys;
        Clauses firsts;
        for (const VariableId each : rowOf(top)) {
            const Typed own = top.terms.bindings().at(each);
            Expr key = own.expr;
            if (own.heldAs == ir::Type::Node) {
                key = call("generate-id", {own.expr});
            } else if (m_scope.isDistinct && hasSpellings(each)) {
                const ir::Type type = m_rule.variables[each].use.type;
                key = converted(own, type).expr;
                // NaN is no value of its type, and must not pass for a missing one.
                key = type == ir::Type::Double ? sequence({key, own.expr})[integer(1)] : key;
            }
            const bool isItsOwnKey = key.kind == Expr::Kind::Variable;
            keys.emplace_back(isItsOwnKey ? key.text : top.terms.take(own.expr.text + "-key"), key);
            if (!isItsOwnKey)
                firsts.push_back(let(own.expr.text, own.expr[integer(1)]));
        }
        top.terms.forgetLets();
        top.clauses.insert(top.clauses.end(), {remark(m_scope.isDistinct ? "Equal matches fire once."
                                                                         : "Matches of the same nodes fire once."),
                                               count(match.text)});
        if (keys.empty())
            top.clauses.push_back(where(infix("=", {match, integer(1)})));
        else
            top.clauses.insert(top.clauses.end(), {groupBy(std::move(keys)), orderBy({{match[integer(1)], ""}})});
        top.clauses.insert(top.clauses.end(), firsts.begin(), firsts.end());
    }

    const ir::Rule& m_rule;
    const ir::Scope& m_scope;
    const std::vector<Step>& m_nodes;
    Script& m_script;
    Repeats m_repeats;
    SourcePaths m_paths;
    exchange::Determinants m_determinants;
    std::set<VariableId> m_filtered; ///< The variables that the filters read.
    std::vector<Anchor> m_anchors;
    std::set<NodeId> m_settled;
    bool m_mayRepeat = false;
};

} // namespace

Firings firingsOf(const ir::Rule& rule, Script& script)
{
    // Whether matches repeat depends on the order in which the steps are taken, so a draft has to show it.
    Script draft = script;
    PatternTranslator trial(rule, draft, Repeats::ByValues);
    trial.translate();
    const bool needsIds = trial.mayRepeat() && !rule.from().isDistinct;
    Firings firings = PatternTranslator(rule, script, needsIds ? Repeats::ByNodes : Repeats::ByValues).translate();
    for (const VariableId id : rule.from().lets)
        firings.terms.bindLets(rule.variables[id].use, firings.clauses);
    return firings;
}

Firings matchesOf(const ir::Rule& rule, Script& script)
{
    return PatternTranslator(rule, script, Repeats::Ignored).translate();
}

} // namespace espalier::backend::xq
