#include "exchange/source/inline_pattern.h"

#include "exchange/source/match_order.h"
#include "exchange/source/probe.h"
#include "exchange/source/span_table.h"
#include "exchange/sql/functions.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Axis;
using ir::NodeId;
using ir::Pattern;
using ir::Step;
using Kind = SourceSteps::Kind;

/// Steps that match together or not at all: the whole pattern, an optional part, or the inside of an EXISTS.
struct Block {
    const Block* outer = nullptr;
    std::size_t existsDepth = 0;
    sql::Select select;
    Bindings variables;
    ir::Exprs pending; ///< Conditions that wait for their variables.
    std::map<NodeId, sql::Expr> nodes;
    std::map<Choice, sql::Expr> order;

    [[nodiscard]] Block inner() const { return {this, existsDepth, {}, variables}; }
};

/// A field of a step that must equal something that is already known.
struct Probe {
    NodeId step = 0;
    Kind kind = Kind::Text;
    sql::Expr known;
    ir::Type type = ir::Type::Untyped; ///< That the field is read as.
    std::optional<ir::Expr> key;       ///< What is compared instead of the field, which it is computed from.
};

class PatternCompiler {
public:
    PatternCompiler(const PatternRequest& request, storage::Projection& projection)
        : m_request(request), m_pattern(request.pattern), m_scope(request.rule.scopes[request.scope]),
          m_source(projection.layout().documentType()),
          m_steps(request.rule, m_pattern, projection, request.stem, request.starts), m_order(m_pattern, m_source),
          m_rows(m_pattern.nodes.size())
    {
    }

    PatternJoin compile()
    {
        Block top{.variables = m_request.known, .pending = m_request.conditions};
        if (m_request.outer)
            top.select = {.from = {*m_request.outer}, .orderBy = {(*m_request.outer)["node"]}};
        joinAll(top, m_pattern.nodes[Pattern::document].children);
        PatternJoin result{{.nodes = top.nodes}, m_steps.unions(), {}, {}, fanOuts(top.select)};
        result.preparation.append(m_preparation);
        result.select = std::move(top.select);
        for (const ir::VariableId variable : m_scope.matched) {
            if (top.variables.contains(variable))
                result.variables[variable] = top.variables.at(variable);
        }
        m_order.apply(top.order, result);
        for (NodeId step = 1; step < m_pattern.nodes.size(); ++step) {
            if (const std::optional<ir::VariableId> alias = m_pattern.nodes[step].alias;
                alias && result.variables.contains(*alias))
                result.seats.emplace(*alias, m_steps.membersOf(step));
        }
        if (result.sameness && m_scope.isDistinct)
            result.sameness = samenessByValue(m_request.rule, result.variables);
        return result;
    }

private:
    void joinAll(Block& block, std::vector<NodeId> frontier, std::optional<NodeId> entry = std::nullopt)
    {
        std::vector<NodeId> optional;
        std::vector<NodeId> negated;
        while (!frontier.empty()) {
            const auto next = pick(block, frontier);
            const NodeId step = *next;
            frontier.erase(next);
            if (step != entry && m_pattern.nodes[step].isNegated) {
                negated.push_back(step);
            } else if (step != entry && m_pattern.nodes[step].isOptional) {
                optional.push_back(step);
            } else if (step != entry && !m_climbed.contains(step) && isExistential(block, step)) {
                block.select.where.push_back(existence(block, step));
            } else {
                joinStep(block, step);
                std::ranges::copy(m_pattern.nodes[step].children, std::back_inserter(frontier));
                std::ranges::sort(frontier);
            }
        }
        applyConditions(block, false);
        // The tests of an optional part may read what is folded.
        std::ranges::sort(optional, {},
                          [this](NodeId step) { return std::pair(!m_pattern.nodes[step].isFolded, step); });
        for (const NodeId step : optional) {
            if (bindsNew(block, step))
                joinOptional(block, step);
        }
        for (const NodeId step : negated)
            block.select.where.push_back(sql::negation(existence(block, step)));
        applyConditions(block, true);
    }

    sql::Expr existence(const Block& block, NodeId step)
    {
        Block inside = block.inner();
        ++inside.existsDepth;
        joinAll(inside, {step}, step);
        return sql::exists(std::move(inside.select));
    }

    std::vector<NodeId>::iterator pick(const Block& block, std::vector<NodeId>& frontier)
    {
        auto found = std::ranges::find_if(
            frontier, [this](NodeId step) { return !multiplies(step) || m_pattern.nodes[step].isOptional; });
        if (found == frontier.end())
            found =
                std::ranges::find_if(frontier, [&](NodeId step) { return probeUnder(block, step, true).has_value(); });
        return found == frontier.end() ? frontier.begin() : found;
    }

    [[nodiscard]] bool multiplies(NodeId step) const
    {
        const Step& node = m_pattern.nodes[step];
        return !node.isFolded && !node.origin && !m_steps.sharesRow(step) && !m_steps.isUnique(step);
    }

    [[nodiscard]] bool isKnown(const Block& block, const ir::Expr& expression) const
    {
        return std::ranges::all_of(expression.variables(), [&](ir::VariableId id) {
            const std::optional<ir::Expr>& definition = m_request.rule.variables[id].definition;
            return block.variables.contains(id) || (definition && isKnown(block, *definition));
        });
    }

    /// Whether it matters which nodes the step and those under it match, and not just that there are some.
    [[nodiscard]] bool bindsNew(const Block& block, NodeId step) const
    {
        return std::ranges::any_of(m_pattern.subtree(step), [&](NodeId id) {
            const Step& each = m_pattern.nodes[id];
            return each.isCounted || (each.value && !each.test) ||
                   (each.alias && !block.variables.contains(*each.alias));
        });
    }

    [[nodiscard]] bool isExistential(const Block& block, NodeId step) const
    {
        constexpr std::size_t deepestExists = 2;
        constexpr std::size_t largestExists = 20;
        const std::vector<NodeId> steps = m_pattern.subtree(step);
        return multiplies(step) && block.existsDepth < deepestExists && steps.size() <= largestExists &&
               !bindsNew(block, step) && std::ranges::all_of(steps, [&](NodeId each) {
                   return !m_pattern.nodes[each].value || isKnown(block, m_pattern.nodes[each].value->term);
               });
    }

    [[nodiscard]] ExpressionCompiler compiler(const Block& block) const { return {m_request.rule, block.variables}; }

    void applyConditions(Block& block, bool all)
    {
        std::erase_if(block.pending, [&](const ir::Expr& condition) {
            if (!all && !isKnown(block, condition))
                return false;
            block.select.where.push_back(compiler(block).condition(condition));
            return true;
        });
    }

    [[nodiscard]] std::optional<Probe> probeAt(const Block& block, NodeId step) const
    {
        const Step& node = m_pattern.nodes[step];
        if (node.alias && block.variables.contains(*node.alias))
            return Probe{step, Kind::Node, block.variables.at(*node.alias)};
        const auto probeBy = [&](const ir::Expr& condition) -> std::optional<Probe> {
            for (std::size_t side = 0; side < 2 && condition.compares("="); ++side) {
                const ir::Expr& other = condition.operands[1 - side];
                const std::optional<ir::VariableId> own = condition.operands[side].unconverted().variable();
                if (!own || other.variables().empty() || !isKnown(block, other))
                    continue;
                if (own == node.alias)
                    return Probe{step, Kind::Node, compiler(block).value(other)};
                if (node.value && own == node.slot && node.facet == Step::Facet::None)
                    return Probe{step, Kind::Text, compiler(block).value(other), condition.operands[side].type};
            }
            return std::nullopt;
        };
        std::optional<Probe> probe = node.test ? probeBy(*node.test) : std::nullopt;
        for (auto condition = block.pending.begin(); !probe && condition != block.pending.end(); ++condition)
            probe = probeBy(*condition);
        return probe;
    }

    /// Without `deep`, only what an index on the step's own row can serve.
    [[nodiscard]] std::optional<Probe> probeUnder(const Block& block, NodeId step, bool deep) const
    {
        const Step& node = m_pattern.nodes[step];
        std::optional<Probe> probe = deep || !node.value || !node.value->isToken ? probeAt(block, step) : std::nullopt;
        for (const NodeId child : node.children) {
            const Step& next = m_pattern.nodes[child];
            if (!probe && !next.isOptional && !next.isNegated && next.axis != Axis::LaterSibling &&
                (deep || m_steps.sharesRow(child)))
                probe = probeUnder(block, child, deep);
        }
        return probe;
    }

    /// A node that lacks an optional step fails a comparison of that step's plain value, but maybe no other.
    void addKeyedProbesUnder(const Block& block, NodeId step, std::vector<KeyedProbe>& probes,
                             bool mayLack = false) const
    {
        const Step& node = m_pattern.nodes[step];
        if (node.value && node.facet == Step::Facet::None) {
            const Block alone{.variables = {{node.slot, sql::null()}}};
            ir::Exprs conditions = block.pending;
            if (node.test && !mayLack)
                conditions.push_back(*node.test);
            const auto isOwn = [&](const ir::Expr& each) {
                return mayLack ? each.unconverted().variable() == node.slot : isKnown(alone, each);
            };
            std::ranges::move(
                keyedProbesIn(conditions, step, isOwn, [&](const ir::Expr& each) { return isKnown(block, each); }),
                std::back_inserter(probes));
        }
        for (const NodeId child : node.children) {
            if (const Step& next = m_pattern.nodes[child];
                (!next.isOptional || next.isFolded) && !next.isNegated && next.axis != Axis::LaterSibling)
                addKeyedProbesUnder(block, child, probes, mayLack || next.isOptional);
        }
    }

    sql::Expr field(NodeId step, Kind kind)
    {
        sql::Expr column = m_steps.field(step, m_rows[step], kind);
        if (kind != Kind::Text)
            m_idColumns.emplace(column.alias, column.text);
        return column;
    }

    void addRow(Block& block, NodeId step)
    {
        const Step& node = m_pattern.nodes[step];
        if (m_steps.sharesRow(step)) {
            m_rows[step] = m_rows[node.parent];
        } else {
            const std::string table = m_steps.tableOf(step);
            const auto known = std::ranges::find(block.select.from, table, &sql::Source::table);
            const bool isJoined =
                node.parent == Pattern::document && m_steps.isUnique(step) && known != block.select.from.end();
            m_rows[step] = isJoined ? *known : sql::table(table, m_aliases.take(node.name.local.value_or("any")));
            if (!isJoined)
                block.select.from.push_back(m_rows[step]);
            // Knowing that there is one row, SQLite need not sort what follows it.
            if (!isJoined && m_steps.isRoot(step))
                block.select.where.push_back(sql::equal(field(step, Kind::Node), sql::integer(1)));
        }
        std::ranges::copy(m_steps.filters(step, m_rows[step]), std::back_inserter(block.select.where));
    }

    void link(Block& block, NodeId step)
    {
        if (m_steps.sharesRow(step) || m_steps.needsNoLink(step))
            return;
        const Step& node = m_pattern.nodes[step];
        const NodeId before = node.parent;
        sql::Exprs links;
        if (node.axis == Axis::Child) {
            links = {sql::equal(field(step, Kind::Parent),
                                before == Pattern::document ? sql::integer(0) : field(before, Kind::Node))};
        } else if (node.axis == Axis::Descendant) {
            links = within(step, before);
        } else {
            links = {sql::equal(field(step, Kind::Parent), field(before, Kind::Parent)),
                     node.axis == Axis::NextSibling
                         ? sql::equal(field(step, Kind::Sibling), sql::plus(field(before, Kind::Sibling), 1))
                         : sql::infix(">", {field(step, Kind::Node), field(before, Kind::Node)})};
        }
        std::ranges::copy(links, std::back_inserter(block.select.where));
        m_links.push_back(links.front());
    }

    /// Adds the step's row in the way that finds it soonest.
    void reach(Block& block, NodeId step)
    {
        const bool mustSearch = multiplies(step) && !probeUnder(block, step, false);
        std::optional<Probe> probe = mustSearch ? probeUnder(block, step, true) : std::nullopt;
        std::vector<KeyedProbe> keyed;
        if (multiplies(step) && m_steps.isUnique(m_pattern.nodes[step].parent))
            addKeyedProbesUnder(block, step, keyed);
        keyed = bestOf(keyed);
        // Beside an equality that an index serves, only an interval is worth a table.
        if (keyed.size() > 2)
            probe.reset();
        else if (probe || !mustSearch)
            keyed.clear();
        if (!keyed.empty() && keyed.front().sign == "=")
            probe = Probe{.step = keyed[0].step, .known = compiler(block).value(keyed[0].value), .key = keyed[0].key};
        if (probe && !probe->key && canClimb(block, step, *probe)) {
            climb(block, spineOf(step, probe->step));
        } else if (probe || !keyed.empty() || (mustSearch && skipsInnerNodes(step))) {
            const sql::Source shortcut = probe            ? joinShortcut(block, step, *probe)
                                         : !keyed.empty() ? joinRange(block, step, keyed)
                                                          : joinOutermost(block, step);
            addRow(block, step);
            block.select.where.push_back(sql::equal(field(step, Kind::Node), shortcut["target"]));
        } else {
            addRow(block, step);
            // A range of the table's key needs no index, and comes in document order.
            if (mustSearch && !m_steps.needsNoLink(step) && m_steps.fillsRangeOfParent(step))
                std::ranges::copy(within(step, m_pattern.nodes[step].parent), std::back_inserter(block.select.where));
        }
    }

    sql::Exprs within(NodeId step, NodeId ancestor)
    {
        return {sql::infix(m_pattern.nodes[step].isAttribute ? ">=" : ">",
                           {field(step, Kind::Node), field(ancestor, Kind::Node)}),
                sql::infix("<=", {field(step, Kind::Node), field(ancestor, Kind::Last)})};
    }

    /// The steps from this one down to the probe's.
    [[nodiscard]] std::vector<NodeId> spineOf(NodeId step, NodeId last) const
    {
        std::vector<NodeId> spine{last};
        while (spine.front() != step)
            spine.insert(spine.begin(), m_pattern.nodes[spine.front()].parent);
        return spine;
    }

    /// Climbing visits every row that has the value. So each of those must give a match of its own, and nothing above
    /// it may turn it down.
    [[nodiscard]] bool canClimb(const Block& block, NodeId step, const Probe& probe) const
    {
        const std::vector<NodeId> spine = spineOf(step, probe.step);
        const auto lowest =
            std::find_if(spine.rbegin(), spine.rend(), [this](NodeId each) { return multiplies(each); });
        const auto onlyLeadsOn = [this](NodeId each) {
            const Step& node = m_pattern.nodes[each];
            return node.children.size() == 1 && !node.value && node.positions.empty() && !node.alias;
        };
        const auto& value = m_pattern.nodes[probe.step].value;
        const bool isIndexable = !value || !value->isToken;
        return isIndexable && m_steps.isUnique(m_pattern.nodes[step].parent) && bindsNew(block, *lowest) &&
               std::all_of(std::next(lowest), spine.rend(), onlyLeadsOn) &&
               std::ranges::all_of(spine, [this](NodeId each) { return m_steps.takesAllRows(each); });
    }

    /// Adds the rows from the bottom up. Each step adds its conditions when its turn comes.
    void climb(Block& block, const std::vector<NodeId>& spine)
    {
        const auto before = std::ssize(block.select.from);
        for (const NodeId each : spine)
            addRow(block, each);
        std::reverse(block.select.from.begin() + before, block.select.from.end());
        m_climbed.insert(spine.begin(), spine.end());
    }

    /// Returns whether the members are nodes. A value needs no more than this.
    bool joinOrigin(Block& block, NodeId step)
    {
        const Step& node = m_pattern.nodes[step];
        const bool isNode = node.origin->type == ir::Type::Node;
        sql::Expr member = compiler(block).value(*node.origin);
        if (node.origin->isSequence()) {
            const sql::Source& members =
                block.select.from.emplace_back(membersOf(member, isNode, m_aliases.take("member")));
            block.order[{step, true}] = members["key"];
            member = members["value"];
        }
        if (isNode)
            addRow(block, step);
        else if (node.value)
            block.variables[node.slot] = member;
        block.select.where.push_back(isNode ? sql::equal(field(step, Kind::Node), member) : sql::isPresent(member));
        return isNode;
    }

    void joinStep(Block& block, NodeId step)
    {
        const Step& node = m_pattern.nodes[step];
        if (node.origin && !joinOrigin(block, step))
            return;
        if (!node.origin && !m_climbed.contains(step))
            reach(block, step);
        if (!node.origin)
            link(block, step);

        if (multiplies(step) ||
            (!m_steps.isUnique(step) && !node.isFolded && !node.origin && m_order.singlesOutParent(step)))
            block.order[{step, false}] = field(step, Kind::Node);
        // A leader's node fixes that of the step which it leads, so it can stand for it.
        for (auto& [choice, position] : block.order) {
            if (m_order.leaderOf(choice.step) == step && !choice.isToken)
                position = field(step, Kind::Node);
        }
        if (m_request.wantsNodes && block.existsDepth == 0)
            block.nodes[step] = field(step, Kind::Node);
        for (const std::optional<ir::VariableId> variable : {node.alias, node.valueVariable()}) {
            if (variable && !block.outer)
                m_order.noteBinding(*variable, step);
        }
        if (node.alias) {
            if (const auto [known, isNew] = block.variables.emplace(*node.alias, field(step, Kind::Node)); !isNew)
                block.select.where.push_back(sql::equal(field(step, Kind::Node), known->second));
        }
        if (node.value)
            matchValue(block, step);
    }

    void matchValue(Block& block, NodeId step)
    {
        const Step& node = m_pattern.nodes[step];
        sql::Expr value = field(step, Kind::Text);
        // A token has no whitespace, so one of that type has one spelling.
        const bool isText = node.facet == Step::Facet::OwnText;
        if (node.value->isToken && !isText && node.test && isKnown(block, node.value->term) &&
            node.test->as<ir::Expr::Comparison>() && node.test->as<ir::Expr::Comparison>()->type <= ir::Type::Token) {
            block.select.where.push_back(hasToken(value, compiler(block).value(node.test->operands.back())));
            return;
        }
        if (node.value->isToken) {
            const sql::Source& tokens = block.select.from.emplace_back(
                isText ? membersOf(value, false, m_aliases.take("piece")) : tokensOf(value, m_aliases.take("token")));
            block.order[{step, true}] = tokens["key"];
            value = tokens["value"];
        }
        block.variables[node.slot] = value;
        if (node.test)
            block.pending.push_back(*node.test);
    }

    /// Adds the rows from the step down to the last one, unless they are `reached`, and binds the field of that.
    sql::Expr addSpine(Block& rows, NodeId step, NodeId last, Kind kind, std::set<NodeId>& reached)
    {
        const Step& end = m_pattern.nodes[last];
        if (rows.variables.contains(end.slot))
            return rows.variables[end.slot];
        for (const NodeId each : spineOf(step, last)) {
            if (!reached.insert(each).second)
                continue;
            addRow(rows, each);
            if (each != step)
                link(rows, each);
        }
        sql::Expr value = field(last, kind);
        if (kind == Kind::Text && end.value->isToken)
            value = rows.select.from.emplace_back(tokensOf(value, m_aliases.take("token")))["value"];
        return rows.variables[end.slot] = value;
    }

    sql::Source joinRange(Block& block, NodeId step, const std::vector<KeyedProbe>& probes)
    {
        Block rows;
        std::set<NodeId> reached;
        SpanRequest request{.stem = m_request.stem + "$step" + std::to_string(step), .type = probes.front().type};
        for (const KeyedProbe& probe : probes) {
            addSpine(rows, step, probe.step, Kind::Text, reached);
            SpanBound bound{compiler(rows).value(probe.key), probe.sign, compiler(block).value(probe.value)};
            if (probe.sign == "=")
                request.equality = std::move(bound);
            else
                request.bounds.push_back(std::move(bound));
        }
        request.rows = std::move(rows.select);
        request.node = field(step, Kind::Node);
        return joinSpans(request, block.select, m_preparation, m_aliases);
    }

    /// Joins a table of the step's nodes by the value that the probe looks for under them.
    sql::Source joinShortcut(Block& block, NodeId step, const Probe& probe)
    {
        Block rows;
        std::set<NodeId> reached;
        const sql::Expr value = addSpine(rows, step, probe.step, probe.kind, reached);
        const Step& node = m_pattern.nodes[step];
        const bool isByParent = node.axis == Axis::Child && !m_steps.isUnique(node.parent);
        rows.select.distinct = true;
        rows.select.outputs = {{probe.key ? compiler(rows).value(*probe.key) : canonicalOf(probe.type, value), "value",
                                probe.kind == Kind::Text ? sql::ColumnType::Text : sql::ColumnType::Id},
                               {field(step, Kind::Node), "target", sql::ColumnType::Id}};
        if (isByParent)
            rows.select.outputs.push_back({field(step, Kind::Parent), "parent", sql::ColumnType::Id});
        sql::Source shortcut =
            m_preparation.materialise(m_request.stem + "$shortcut" + std::to_string(step), std::move(rows.select));
        shortcut.alias = m_aliases.take("shortcut");
        block.select.from.push_back(shortcut);
        block.select.where.push_back(sql::equal(shortcut["value"], probe.known));
        if (isByParent)
            block.select.where.push_back(sql::equal(shortcut["parent"], field(node.parent, Kind::Node)));
        return shortcut;
    }

    [[nodiscard]] bool skipsInnerNodes(NodeId step) const
    {
        return ir::needsOnlyOutermost(m_pattern, step) &&
               std::ranges::any_of(m_pattern.nodes[step].elements, [&](schema::ElementId element) {
                   return element == schema::Schema::anyElement ||
                          m_source.shapes->isRecursive(m_source.schema().elements[element].type);
               });
    }

    /// Joins a table of those of the step's nodes that are inside no other under the node before.
    sql::Source joinOutermost(Block& block, NodeId step)
    {
        const std::string name = m_request.stem + "$outermost" + std::to_string(step);
        const NodeId before = m_pattern.nodes[step].parent;
        Block rows;
        addRow(rows, step);
        sql::Expr context = sql::integer(0);
        if (!m_steps.needsNoLink(step)) {
            sql::Select contexts{.distinct = true,
                                 .outputs = {{field(before, Kind::Node), "context", sql::ColumnType::Id},
                                             {field(before, Kind::Last), "last", sql::ColumnType::Id}}};
            addOuterBlocks(block, contexts);
            const sql::Source table = m_preparation.materialise(name + "$context", std::move(contexts));
            rows.select.from.insert(rows.select.from.begin(), table);
            rows.select.where.push_back(sql::infix(">", {field(step, Kind::Node), context = table["context"]}));
            rows.select.where.push_back(sql::infix("<=", {field(step, Kind::Node), table["last"]}));
        }
        // An outermost node and all inside it reach equally far.
        rows.select.outputs = {{context, "context", sql::ColumnType::Id},
                               {field(step, Kind::Node), "target", sql::ColumnType::Id},
                               {sql::runningMax(field(step, Kind::Last), field(step, Kind::Node),
                                                m_steps.needsNoLink(step) ? std::nullopt : std::optional(context)),
                                "reach", sql::ColumnType::Id}};
        const sql::Source all = m_preparation.materialise(name + "$all", std::move(rows.select));
        sql::Source outermost = m_preparation.materialise(
            name, {.outputs = {{all["context"], "context", sql::ColumnType::Id},
                               {sql::call("min", {all["target"]}), "target", sql::ColumnType::Id}},
                   .from = {all},
                   .groupBy = {all["context"], all["reach"]}});
        outermost.alias = m_aliases.take("outermost");
        block.select.from.push_back(outermost);
        if (!m_steps.needsNoLink(step))
            block.select.where.push_back(sql::equal(outermost["context"], field(before, Kind::Node)));
        return outermost;
    }

    void joinOptional(Block& block, NodeId step)
    {
        Block part = block.inner();
        joinAll(part, {step}, step);
        std::erase_if(part.variables, [&](const auto& entry) {
            return block.variables.contains(entry.first) || std::ranges::count(m_scope.matched, entry.first) == 0;
        });
        std::vector<sql::Expr*> results;
        const auto collect = [&](auto& map) {
            for (auto& entry : map)
                results.push_back(&entry.second);
        };
        collect(part.variables);
        collect(part.nodes);
        collect(part.order);

        if (isChain(part, results))
            joinChain(block, part, step, results);
        else
            block.select.from.push_back(materialiseOptional(part, step, results));
        block.variables.merge(part.variables);
        block.nodes.merge(part.nodes);
        block.order.merge(part.order);
    }

    /// Whether at most its first table decides if an optional part matches, so that a LEFT JOIN of each will do.
    static bool isChain(const Block& part, const std::vector<sql::Expr*>& results)
    {
        const std::vector<sql::Source>& tables = part.select.from;
        const sql::Exprs read = sql::freeColumns(sql::allOf(part.select.where));
        return std::ranges::all_of(results,
                                   [](const sql::Expr* each) { return depthOf(*each) + 4 < deepestExpression; }) &&
               std::ranges::all_of(tables, [&](const sql::Source& row) {
                   return row.isOptional ? std::ranges::count(read, row.alias, &sql::Expr::alias) == 0
                                         : &row == &tables.front() && row.arguments.empty();
               });
    }

    void joinChain(Block& block, const Block& part, NodeId step, const std::vector<sql::Expr*>& results) const
    {
        const std::vector<sql::Source>& tables = part.select.from;
        const Step& node = m_pattern.nodes[step];
        // Under a node that is absent, all that is folded is absent of itself.
        const bool needsGuard = !node.isFolded || !node.positions.empty();
        sql::Exprs matched = needsGuard ? part.select.where : sql::Exprs();
        for (sql::Source row : tables) {
            if (row.isOptional) {
                std::ranges::copy(matched, std::back_inserter(row.on));
            } else {
                row.on = part.select.where;
                matched = needsGuard ? sql::Exprs{sql::isPresent(row["node"])} : sql::Exprs();
            }
            row.isOptional = true;
            block.select.from.push_back(std::move(row));
        }
        for (sql::Expr* result : results) {
            if (std::ranges::count(tables, result->alias, &sql::Source::alias) == 0)
                *result = sql::when(matched, *result);
        }
    }

    [[nodiscard]] sql::ColumnType typeOf(const sql::Expr& column) const
    {
        return m_idColumns.contains({column.alias, column.text}) ? sql::ColumnType::Id : sql::ColumnType::Value;
    }

    /// A LEFT JOIN takes one table, so a part of several is matched beforehand, for each context that it may meet.
    sql::Source materialiseOptional(const Block& part, NodeId step, const std::vector<sql::Expr*>& results)
    {
        const std::string name = m_request.stem + "$optional" + std::to_string(step);
        sql::Source joined =
            sql::table(name, m_aliases.take(m_pattern.nodes[step].name.local.value_or("any") + "_optional"));
        joined.isOptional = true;
        sql::Select rows = part.select;
        for (sql::Expr* result : results) {
            rows.outputs.push_back({*result, "result" + std::to_string(rows.outputs.size()), typeOf(*result)});
            *result = joined[rows.outputs.back().name];
            if (rows.outputs.back().type == sql::ColumnType::Id)
                m_idColumns.emplace(result->alias, result->text);
        }

        const sql::Source context = sql::table(name + "$context", m_aliases.take("context"));
        sql::Select contexts{.distinct = true};
        for (const sql::Expr& outer : sql::freeColumns(sql::exists(rows))) {
            contexts.outputs.push_back({outer, "context" + std::to_string(contexts.outputs.size()), typeOf(outer)});
            rows.outputs.push_back(contexts.outputs.back());
            joined.on.push_back(sql::infix("IS", {joined[contexts.outputs.back().name], outer}));
        }
        if (!contexts.outputs.empty()) {
            rows = sql::withColumns(rows, [&](const sql::Expr& each) {
                const auto outer = std::ranges::find(contexts.outputs, each, &sql::Output::value);
                return outer == contexts.outputs.end() ? each : context[outer->name];
            });
            rows.from.insert(rows.from.begin(), context);
            joinOuterBlocks(*part.outer, contexts);
            m_preparation.materialise(context.table, std::move(contexts));
        }
        m_preparation.materialise(name, std::move(rows));
        return joined;
    }

    static void addOuterBlocks(const Block& innermost, sql::Select& contexts)
    {
        for (const Block* block = &innermost; block; block = block->outer) {
            contexts.from.insert(contexts.from.begin(), block->select.from.begin(), block->select.from.end());
            contexts.where.insert(contexts.where.begin(), block->select.where.begin(), block->select.where.end());
        }
    }

    static void joinOuterBlocks(const Block& innermost, sql::Select& contexts)
    {
        addOuterBlocks(innermost, contexts);
        // One table that has all the columns gives a few contexts too many, but costs no join.
        const std::string& alias = contexts.outputs.front().value.alias;
        const sql::Source only = *std::ranges::find(contexts.from, alias, &sql::Source::alias);
        if (only.arguments.empty() && !only.isOptional &&
            std::ranges::all_of(contexts.outputs, [&](const sql::Output& each) { return each.value.alias == alias; })) {
            contexts.from = {only};
            contexts.where.clear();
        }
    }

    [[nodiscard]] std::vector<FanOut> fanOuts(const sql::Select& join) const
    {
        std::vector<FanOut> found;
        std::set<std::string> earlier;
        for (const sql::Source& row : join.from) {
            earlier.insert(row.alias);
            const auto step =
                static_cast<NodeId>(std::ranges::find(m_rows, row.alias, &sql::Source::alias) - m_rows.begin());
            if (step == m_rows.size() || row.isOptional || !multiplies(step) || m_climbed.contains(step) ||
                m_pattern.nodes[step].axis == Axis::NextSibling)
                continue;
            const Step& node = m_pattern.nodes[step];
            const NodeId anchor = node.axis == Axis::LaterSibling ? m_pattern.nodes[node.parent].parent : node.parent;
            FanOut fanOut{{.outputs = {{sql::call("count")}}, .from = {row}},
                          m_steps.isUnique(anchor) ? "" : m_steps.tableOf(anchor)};
            bool isJoinedByValue = false;
            for (const sql::Expr& condition : join.where) {
                const sql::Exprs columns = sql::freeColumns(condition);
                const auto own = std::ranges::count(columns, row.alias, &sql::Expr::alias);
                if (own == std::ssize(columns))
                    fanOut.rows.where.push_back(condition);
                else if (own > 0 && condition.text == "=" && std::ranges::find(m_links, condition) == m_links.end())
                    isJoinedByValue |= std::ranges::all_of(
                        columns, [&](const sql::Expr& each) { return earlier.contains(each.alias); });
            }
            if (!isJoinedByValue)
                found.push_back(std::move(fanOut));
        }
        return found;
    }

    const PatternRequest& m_request;
    const Pattern& m_pattern;
    const ir::Scope& m_scope;
    const schema::DocumentType& m_source;
    SourceSteps m_steps;
    MatchOrder m_order;
    std::vector<sql::Source> m_rows; ///< For each step that has been joined.
    std::set<NodeId> m_climbed;      ///< The steps whose rows were added ahead of their turn.
    sql::NamePool m_aliases;
    std::set<std::pair<std::string, std::string>> m_idColumns;
    sql::Exprs m_links;
    Procedure m_preparation;
};

} // namespace

PatternJoin inlinePattern(const PatternRequest& request, storage::Projection& projection)
{
    return PatternCompiler(request, projection).compile();
}

} // namespace espalier::exchange
