#include "backend/xquery/rules/matches.h"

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

/// Without the steps that Terms writes out as paths.
Pattern matchedPartOf(Pattern pattern)
{
    for (Step& step : pattern.nodes)
        std::erase_if(step.children, [&](NodeId child) { return hostOfPath(pattern, child).has_value(); });
    return pattern;
}

class PatternTranslator {
public:
    PatternTranslator(ir::ScopeId scope, const Terms& outer, Repeats repeats)
        : m_rule(outer.rule()), m_scope(m_rule.scopes[scope]), m_pattern(matchedPartOf(m_scope.pattern)),
          m_nodes(m_pattern.nodes), m_script(outer.script()), m_start(outer.entering(scope)), m_repeats(repeats),
          m_paths(m_rule, m_pattern, m_script), m_determinants(m_pattern, *m_script.mapping().source),
          m_read(m_scope.matched.begin(), m_scope.matched.end()), m_anchors(m_nodes.size())
    {
        m_anchors[Pattern::document] = {m_script.source(), m_script.source()};
        for (const ir::Expr& filter : m_scope.filters)
            m_read.merge(m_start.awaitedBy(filter));
        // A step can be joined to a node that is computed outside.
        for (const Step& node : m_nodes) {
            if (node.alias && !m_scope.binds(*node.alias) && m_start.isKnown(m_rule.variables[*node.alias].use))
                m_start.bindTo(*node.alias, m_start(m_rule.variables[*node.alias].use));
        }
    }

    Firings translate()
    {
        Block top{.terms = m_start, .pending = m_scope.filters, .outerLoops = m_start.isInLoop() ? 1U : 0U};
        applyConditions(top, false);
        for (const NodeId first : m_nodes[Pattern::document].children) {
            if (const std::optional<ir::Expr>& origin = m_nodes[first].origin) {
                top.terms.bindLets(*origin, top.clauses);
                m_origins[first] = {top.terms.text(*origin), top.terms.onlyPathTo(*origin)};
            }
        }
        matchAll(top, m_nodes[Pattern::document].children);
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
        return node.value && (!node.test || m_read.contains(node.slot));
    }

    [[nodiscard]] bool leads(NodeId id) const
    {
        NodeId above = id;
        while (above != Pattern::document && m_determinants.leaderOf(above) != id)
            above = m_nodes[above].parent;
        return above != Pattern::document;
    }

    /// Whether one member of its origin can hold another.
    [[nodiscard]] bool mayNest(const Step& node) const
    {
        const schema::DocumentType& source = *m_script.mapping().source;
        return node.origin && node.origin->isSequence() &&
               (node.elements.size() != 1 ||
                source.shapes->isRecursive(source.schema().elements[node.elements.front()].type));
    }

    /// Whether a negation between the two steps hides the variables of the lower one.
    [[nodiscard]] bool isHidden(NodeId id, NodeId top) const
    {
        return id != top && (m_nodes[id].isNegated || isHidden(m_nodes[id].parent, top));
    }

    [[nodiscard]] Chain chainFrom(NodeId first) const
    {
        for (Chain chain{first};; chain.push_back(m_nodes[chain.back()].children.front())) {
            const Step& node = m_nodes[chain.back()];
            // After other axes a path would sort the nodes of different matches together.
            const auto keepsOrder = [this](const Step& each) {
                return (each.axis == Axis::Child || each.axis == Axis::NextSibling) && !mayNest(each);
            };
            if (!keepsOrder(node) || node.value || node.alias || node.children.size() != 1 || leads(chain.back()))
                return chain;
            const NodeId next = node.children.front();
            const bool countsBoth = keepsOrder(m_nodes[next]) && isFixed(next);
            if (m_nodes[next].isOptional || m_nodes[next].isNegated ||
                (isFixed(chain.back()) && !countsBoth && tellsApart(chain)) ||
                (m_nodes[next].isAttribute &&
                 (m_nodes[next].alias || (m_repeats == Repeats::ByNodes && isFixed(next)))))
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
        return std::ranges::any_of(m_pattern.subtree(first), [&](NodeId each) {
            if (isHidden(each, first))
                return false;
            const Step& node = m_nodes[each];
            Chain down{each};
            while (down.front() != first)
                down.insert(down.begin(), m_nodes[down.front()].parent);
            return bindsValue(node) || (node.isAttribute && node.alias) ||
                   (node.alias ? !block.terms.isBound(*node.alias) : node.isCounted && tellsApart(down));
        });
    }

    /// The variables that the steps bind or wait for.
    [[nodiscard]] std::set<VariableId> openVariables(const Block& block, NodeId first) const
    {
        std::set<VariableId> open;
        std::set<VariableId> hidden;
        for (const NodeId each : m_pattern.subtree(first)) {
            const Step& node = m_nodes[each];
            if (node.test)
                open.merge(block.terms.awaitedBy(*node.test));
            if (node.value)
                (bindsValue(node) && !isHidden(each, first) ? open : hidden).insert(node.slot);
            if (node.alias)
                (isHidden(each, first) && !m_read.contains(*node.alias) ? hidden : open).insert(*node.alias);
        }
        std::erase_if(open, [&](VariableId id) { return block.terms.isBound(id) || hidden.contains(id); });
        return open;
    }

    /// Whether it is enough to know that the steps match.
    [[nodiscard]] bool isTest(const Block& block, NodeId first) const
    {
        return !addsToRow(block, first) && openVariables(block, first).empty() &&
               (multiplies(chainFrom(first)) || !multiplies(m_pattern.subtree(first)));
    }

    /// The steps that are left, in order, less the optional parts that would mean something else now than after them.
    [[nodiscard]] std::vector<NodeId> readyAmong(const Block& block, const std::vector<NodeId>& left) const
    {
        const auto isRequired = [this](NodeId each) { return !m_nodes[each].isOptional; };
        if (std::ranges::none_of(left, isRequired))
            return {left.front()};
        std::set<VariableId> awaited;
        for (const NodeId each : left) {
            if (isRequired(each))
                awaited.merge(openVariables(block, each));
        }
        std::vector<NodeId> ready;
        for (const NodeId each : left) {
            std::set<VariableId> own = isRequired(each) ? std::set<VariableId>() : openVariables(block, each);
            if (std::ranges::none_of(own, [&](VariableId id) { return awaited.contains(id); }))
                ready.push_back(each);
            awaited.merge(own);
        }
        return ready;
    }

    [[nodiscard]] NodeId pick(const Block& block, const std::vector<NodeId>& left) const
    {
        const std::vector<NodeId> ready = readyAmong(block, left);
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
        // A negation comes last, as it can use any variable of the block.
        std::vector<NodeId> negated;
        while (!left.empty()) {
            const NodeId first = left.front() == entry ? *entry : pick(block, left);
            std::erase(left, first);
            if (first != entry && m_nodes[first].isOptional) {
                matchOptional(block, first);
            } else if (m_nodes[first].origin && m_nodes[first].origin->type != ir::Type::Node) {
                matchValues(block, first);
            } else if (isTest(block, first)) {
                addTest(block, first);
            } else {
                const Chain chain = chainFrom(first);
                matchChain(block, chain);
                for (const NodeId child : m_nodes[chain.back()].children)
                    (m_nodes[child].isNegated ? negated : left).push_back(child);
                std::ranges::sort(left);
            }
            applyConditions(block, false);
        }
        for (const NodeId each : negated)
            block.clauses.push_back(where(hasNoMatch(block, each)));
        applyConditions(block, true);
        const bool isLed =
            std::ranges::any_of(block.loops, [this](const auto& loop) { return leaderOf(loop.first) != nullptr; });
        if ((!block.isInOrder || isLed) && m_repeats != Repeats::Ignored)
            restoreOrder(block);
    }

    Expr hasNoMatch(const Block& block, NodeId first)
    {
        const Repeats repeats = std::exchange(m_repeats, Repeats::Ignored);
        const bool mayRepeat = m_mayRepeat;
        Block part{.terms = block.terms, .outerLoops = block.depth()};
        matchAll(part, {first}, first);
        m_repeats = repeats;
        m_mayRepeat = mayRepeat;
        if (part.clauses.size() > 1 || part.clauses.front().kind != Clause::Kind::Where)
            return call("empty", {flwor(std::move(part.clauses), boolean(true))});
        return call("empty", std::move(part.clauses.front().values.front().operands));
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

    /// With `isGlobal` the path uses no variable of the rule.
    Expr follow(Expr from, const Chain& steps, bool isGlobal = false)
    {
        for (const NodeId each : steps) {
            if (const auto origin = m_origins.find(each); origin == m_origins.end())
                from = m_paths.follow(std::move(from), each);
            else
                from = m_paths.among(isGlobal ? origin->second.onlyPath.value() : origin->second.node, each,
                                     declarationsOf(*m_nodes[each].origin));
        }
        return from;
    }

    /// Those that the node of a variable can have. None for another expression.
    [[nodiscard]] std::vector<schema::ElementId> declarationsOf(const ir::Expr& node) const
    {
        const ir::Variable* named = node.variable() ? &m_rule.variables[*node.variable()] : nullptr;
        if (!named || named->kind != ir::Variable::Kind::Matched)
            return {};
        return m_rule.scopes[named->scope].pattern.nodes[named->step].elements;
    }

    /// What the chain starts from.
    [[nodiscard]] const Anchor& anchorOf(const Chain& chain) const
    {
        const auto origin = m_origins.find(chain.front());
        return origin == m_origins.end() ? m_anchors[m_nodes[chain.front()].parent] : origin->second;
    }

    [[nodiscard]] std::optional<Probe> probeAt(const Block& block, NodeId id) const
    {
        const Step& node = m_nodes[id];
        const std::optional<VariableId> alias = node.isAttribute ? std::nullopt : node.alias;
        if (alias && block.terms.isBound(*alias))
            return Probe{{}, id, m_rule.variables[*alias].use};
        ir::Exprs conditions = node.value || alias ? block.pending : ir::Exprs();
        if (node.test)
            conditions.insert(conditions.begin(), *node.test);
        for (const ir::Expr& condition : conditions) {
            for (std::size_t side = 0; side < 2 && condition.compares("="); ++side) {
                const ir::Expr& other = condition.operands[1 - side];
                const std::optional<VariableId> own = condition.operands[side].unconverted().variable();
                const bool isOwn = own && (own == alias || (node.value && own == node.slot));
                if (isOwn && !other.variables().empty() && block.terms.isKnown(other))
                    return Probe{{}, id, other, condition.as<ir::Expr::Comparison>()->type, condition == node.test};
            }
        }
        for (const NodeId child : node.children) {
            const bool mustMatch = !m_nodes[child].isOptional && !m_nodes[child].isNegated;
            if (std::optional<Probe> probe = mustMatch ? probeAt(block, child) : std::nullopt) {
                probe->spine.insert(probe->spine.begin(), child);
                return probe;
            }
        }
        return std::nullopt;
    }

    /// A default is no node, so an attribute that can be on many elements is known by its owner.
    [[nodiscard]] bool needsOwner(NodeId id) const
    {
        const Step& node = m_nodes[id];
        return (m_repeats == Repeats::ByNodes || node.alias) && node.isAttribute && node.axis == Axis::Descendant;
    }

    /// There is none where an index would be made as often as it is used.
    [[nodiscard]] std::optional<Probe> probeFor(const Block& block, const Chain& chain) const
    {
        const Anchor& anchor = anchorOf(chain);
        const bool isRepeated = anchor.onlyPath ? block.depth() > 0 : anchor.block && block.depth() > anchor.depth;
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
        const Anchor& anchor = anchorOf(chain);
        const std::string node = anchor.onlyPath ? "node" : block.terms.take("node");
        const std::string key = anchor.onlyPath ? "key" : block.terms.take("key");
        Expr keys = mapped(follow(variable(node), probe.spine), keysOf(probe));
        if (mayLoop(probe.spine) || mayLoop({probe.step}))
            keys = call("distinct-values", {std::move(keys)});
        const Expr index = call(
            "map:merge",
            {flwor({forEach(node, follow(anchor.onlyPath.value_or(anchor.node), chain, anchor.onlyPath.has_value())),
                    forEach(key, std::move(keys)), groupBy({{key, variable(key)}})},
                   call("map:entry", {variable(key), variable(node)}))});

        const NodeId named = m_nodes[chain.back()].isAttribute ? m_nodes[chain.back()].parent : chain.back();
        const std::string wish = wordFor(named) + "-by-" + wordFor(probe.step);
        Expr table;
        if (anchor.onlyPath) {
            table = m_script.share({wish, index, "For a join of rule " + m_rule.name});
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

    [[nodiscard]] std::string wordFor(NodeId id) const
    {
        const Step& node = m_nodes[id];
        const std::string last = node.name.local.value_or(node.spelling.substr(node.spelling.rfind('/') + 1));
        return xml::isName(last) ? last : node.facet == Step::Facet::None ? "element" : "text";
    }

    /// Those of the step's nodes that have its value and the steps under it. All their terms are known.
    Expr filtered(Block& block, Expr nodes, NodeId id)
    {
        const Step& node = m_nodes[id];
        if (node.alias)
            nodes = nodes[infix("is", {contextItem(), block.terms.bindings().at(*node.alias).expr})];
        if (node.test)
            nodes = nodes[valueTest(block, contextItem(), id)];
        for (const NodeId child : node.children) {
            if (m_nodes[child].isNegated) {
                m_anchors[id] = {contextItem()};
                nodes = nodes[hasNoMatch(block, child)];
            } else if (const Chain chain = chainFrom(child); !m_nodes[child].isOptional) {
                nodes = nodes[call("exists", {filtered(block, follow(contextItem(), chain), chain.back())})];
            }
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
        block.terms.noteLoop();
    }

    /// Keeps what tells the step's nodes apart, or else its tokens, in a variable that the rule does not have.
    void addMark(Block& block, NodeId id, bool ofToken, Expr mark)
    {
        const VariableId own = m_rule.variables.size() + 2 * id + (ofToken ? 1 : 0);
        block.clauses.push_back(let(block.terms.bind(own, wordFor(id) + "-id"), std::move(mark)));
    }

    /// Each member of an origin is a match of its own, even if it is there twice.
    void countMembers(Block& block, NodeId id, const std::string& name)
    {
        if (!m_nodes[id].origin->isSequence())
            return;
        m_mayRepeat = m_mayRepeat || m_scope.isDistinct;
        if (m_repeats == Repeats::ByNodes)
            addMark(block, id, true, positionOf(block, name));
    }

    void matchValues(Block& block, NodeId id)
    {
        const std::string name = block.terms.bind(m_nodes[id].slot);
        block.clauses.push_back(forEach(name, m_origins.at(id).node));
        if (m_nodes[id].origin->isSequence())
            addLoop(block, 2 * id, name, false);
        countMembers(block, id, name);
    }

    void matchChain(Block& block, const Chain& chain)
    {
        const NodeId id = chain.back();
        const Step& node = m_nodes[id];
        const Anchor& above = anchorOf(chain);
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
            (!node.origin || m_repeats != Repeats::ByNodes) && (!node.mayBeNil || node.value->isToken) &&
            !(node.test && node.value->isToken && tellsApart(chain))) {
            bindValue(block, id, mapped(std::move(nodes), m_paths.valuesOf(contextItem(), id)), mayLoop(chain), true);
            return;
        }
        if (probe && isSettledBy(*probe))
            m_settled.insert(probe->step);

        const bool isNew = node.alias && !block.terms.isBound(*node.alias);
        const std::string name =
            isNew && !node.isAttribute ? block.terms.bind(*node.alias, wordFor(id)) : block.terms.take(wordFor(id));
        block.clauses.push_back(forEach(name, std::move(nodes)));
        const Expr element = node.isAttribute ? owner : variable(name);
        if (isNew && node.isAttribute)
            block.clauses.push_back(let(block.terms.bind(*node.alias, "owner"), owner));
        if (multiplies(chain)) {
            if (!needsOwner(id))
                addLoop(block, 2 * id, name, probe.has_value());
            m_mayRepeat = m_mayRepeat || !isFixed(id);
        }
        if (isMarked)
            addMark(block, id, false, call("generate-id", {element}));
        m_anchors[id] = {variable(name), {}, &block, block.depth()};
        if (node.origin)
            countMembers(block, id, name);
        if (above.onlyPath && !multiplies(chain))
            m_anchors[id].onlyPath = follow(*above.onlyPath, chain, true);
        if (isNew && !node.isAttribute && m_anchors[id].onlyPath && !isInOptionalPart(id))
            block.terms.noteOnlyPath(*node.alias, *m_anchors[id].onlyPath);

        if (node.alias && !isNew)
            block.clauses.push_back(where(infix("is", {element, block.terms.bindings().at(*node.alias).expr})));
        if (isTested) {
            Expr holds = valueTest(block, variable(name), id);
            block.clauses.push_back(where(std::move(holds)));
        } else if (node.value) {
            bindValue(block, id, m_paths.valuesOf(variable(name), id), node.value->isToken, node.value->isToken);
        }
    }

    [[nodiscard]] bool isInOptionalPart(NodeId id) const
    {
        return id != Pattern::document && (m_nodes[id].isOptional || isInOptionalPart(m_nodes[id].parent));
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
        const std::string name = block.terms.bind(node.slot, wordFor(id));
        const bool countsEach = node.isCounted && !(node.test && node.value->isToken);
        if (areSeveral && !countsEach) {
            values = call("distinct-values", {std::move(values)});
            m_mayRepeat = m_mayRepeat || node.test || hasSpellings(node.slot) || !m_scope.isDistinct;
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
            if (id >= m_rule.variables.size() ||
                (!m_start.isBound(id) && m_rule.variables[id].kind == ir::Variable::Kind::Matched &&
                 (!m_rule.variables[id].name.empty() || m_read.contains(id))))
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
            if (!m_scope.isDistinct && each < m_rule.variables.size() && own.heldAs != ir::Type::Node &&
                !m_nodes[m_rule.variables[each].step].isCounted) {
                firsts.push_back(let(own.expr.text, own.expr[integer(1)]));
                continue;
            }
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
        top.terms.forgetLetsSince(m_start);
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
    Pattern m_pattern;
    const std::vector<Step>& m_nodes;
    Script& m_script;
    Terms m_start;
    Repeats m_repeats;
    SourcePaths m_paths;
    exchange::Determinants m_determinants;
    std::set<VariableId> m_read; ///< The variables that the rows have, or that the filters read.
    std::vector<Anchor> m_anchors;
    std::map<NodeId, Anchor> m_origins;
    std::set<NodeId> m_settled;
    bool m_mayRepeat = false;
};

} // namespace

Firings matchesOf(ir::ScopeId scope, const Terms& outer, Exactness exactness)
{
    if (exactness == Exactness::AtLeastOnce)
        return PatternTranslator(scope, outer, Repeats::Ignored).translate();
    // Whether matches repeat depends on the order in which the steps are taken, so a draft has to show it.
    PatternTranslator trial(scope, outer, Repeats::ByValues);
    Firings draft = trial.translate();
    const bool needsIds = trial.mayRepeat() && !outer.rule().scopes[scope].isDistinct;
    return needsIds ? PatternTranslator(scope, outer, Repeats::ByNodes).translate() : draft;
}

} // namespace espalier::backend::xq
