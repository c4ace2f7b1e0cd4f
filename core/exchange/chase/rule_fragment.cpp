#include "exchange/chase/rule_fragment.h"

#include "exchange/chase/loop_order.h"
#include "exchange/chase/pieces.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

class FragmentMaker {
public:
    FragmentMaker(const ir::Rule& rule, std::size_t index, Firings& firings, const Target& target)
        : m_rule(rule), m_index(index), m_firings(firings), m_target(target), m_places(target.stepPlaces[index]),
          m_loops(loopsOf(rule)), m_sites(rule.to.nodes.size())
    {
    }

    RuleFragments make(OrderKeys& keys)
    {
        for (const auto& [scope, loop] : m_loops)
            m_firings.tableOf(scope);
        m_keys = orderKeysOf(m_loops, mustInterleave(), m_firings, keys, m_result.numbering);
        for (const auto& [scope, loop] : m_loops) {
            if (!loop.emits.empty() || scope == m_rule.firing)
                addFragment(scope, loop);
        }
        return std::move(m_result);
    }

private:
    /// A value of the rows of a loop.
    struct OfLoop {
        ir::ScopeId scope = 0;
        sql::Expr value;
    };

    /// Whether several loops make siblings whose order the schema leaves to them.
    [[nodiscard]] bool mustInterleave() const
    {
        const TargetTree& tree = m_target.tree;
        std::map<std::pair<PlaceId, PlaceId>, ir::ScopeId> makers;
        for (ir::NodeId id = 1; id < m_rule.to.nodes.size(); ++id) {
            const ir::Emit& emit = m_rule.to.nodes[id];
            const PlaceId place = emit.value ? m_target.valuePlace(m_places[id], *emit.value) : m_places[id];
            for (const PlaceId made : {m_places[id], place}) {
                const PlaceId parent = tree[made].parent;
                const bool isFree = tree[made].kind != Place::Kind::Token &&
                                    (tree[parent].texts || !m_target.contents.at(parent).fixedOrder());
                if (made == TargetTree::root || tree[made].kind == Place::Kind::Attribute ||
                    emit.kind == ir::Emit::Kind::Value || (tree[made].isSingle && !isFree))
                    continue;
                if (makers.try_emplace({parent, isFree ? parent : made}, emit.scope).first->second != emit.scope)
                    return true;
            }
        }
        return false;
    }

    /// The value for the rows of a loop inside the one that has it.
    sql::Expr seenFrom(ir::ScopeId scope, const OfLoop& outer)
    {
        if (scope == outer.scope)
            return outer.value;
        const ir::ScopeId around = *m_rule.scopes[scope].parent;
        const sql::Expr value = seenFrom(around, outer);
        ScopeTable& own = m_firings.tableOf(scope);
        const sql::Source& parents = m_firings.tableOf(around).table;
        if (std::ranges::all_of(sql::freeColumns(value),
                                [&](const sql::Expr& each) { return each == parents["node"]; }))
            return sql::withColumns(value, [&](const sql::Expr&) { return own.table["parent"]; });
        sql::Expr column = own.addColumn("outer", sql::ColumnType::Id);
        m_result.numbering.run(sql::Update{
            own.table.table, {{value, column.text}}, {parents}, {sql::equal(parents["node"], own.table["parent"])}});
        return column;
    }

    sql::Expr nullFor(ir::VariableId variable, ir::ScopeId scope)
    {
        const ir::ScopeId owner = m_rule.variables[variable].scope;
        return seenFrom(scope, {owner, sql::plus(m_keys.at(owner).front(), m_loops.at(owner).numberOf(variable))});
    }

    void addFragment(ir::ScopeId scope, const Loop& loop)
    {
        ScopeTable& rows = m_firings.tableOf(scope);
        Fragment fragment{.table = rows.table,
                          .anchorRow = sql::integer(ids::root),
                          .orderKey = m_keys.at(scope).front(),
                          .rule = m_index};
        if (scope != m_rule.firing) {
            const ir::NodeId parent = m_rule.to.nodes[loop.emits.front()].parent;
            fragment.anchor = m_places[parent];
            fragment.anchorRow = seenFrom(scope, m_sites[parent]);
            if (fragment.anchorRow.kind == sql::Expr::Kind::Column)
                fragment.guards = {sql::isPresent(fragment.anchorRow)};
        }
        std::map<ir::NodeId, std::size_t> stepOf;
        for (std::size_t i = 0; i < loop.emits.size(); ++i) {
            const ir::NodeId id = loop.emits[i];
            const ir::Emit& emit = m_rule.to.nodes[id];
            Fragment::Step step = stepFor(id, rows);
            step.parent = stepOf.contains(emit.parent) ? std::optional(stepOf.at(emit.parent)) : std::nullopt;
            step.number = Loop::numberOfEmit(i);
            step.orderKey = m_keys.at(scope)[std::min(loop.stretchOf(id), m_keys.at(scope).size() - 1)];
            stepOf[id] = fragment.steps.size();
            fragment.steps.push_back(step);
            if (emit.value && m_target.valuePlace(step.place, *emit.value) != step.place) {
                fragment.steps.back().value.reset();
                fragment.steps.push_back({stepOf[id],
                                          m_target.valuePlace(step.place, *emit.value),
                                          step.number + 1,
                                          step.value,
                                          {},
                                          id,
                                          step.orderKey});
            }
        }
        if (!loop.inner.empty())
            noteSites(fragment, scope);
        m_result.byLoop.emplace(scope, std::move(fragment));
    }

    Fragment::Step stepFor(ir::NodeId id, ScopeTable& rows)
    {
        const ir::Emit& emit = m_rule.to.nodes[id];
        Fragment::Step step{.place = m_places[id], .emit = id};
        if (emit.condition)
            step.guards.push_back(rows.condition(*emit.condition));
        const std::optional<ir::VariableId> variable = emit.valueVariable();
        if (variable && m_rule.variables[*variable].kind == ir::Variable::Kind::Null) {
            step.value = nullFor(*variable, emit.scope);
        } else if (emit.value) {
            step.value = rows.value(emit.value->term, emit.kind == ir::Emit::Kind::Node ? *emit.name.local : "text");
            if (emit.value->term.mayBeMissing())
                step.guards = both(std::move(step.guards), {sql::isPresent(*step.value)});
        }
        return step;
    }

    /// Notes the row that holds each node, for the loops under it.
    void noteSites(const Fragment& fragment, ir::ScopeId scope)
    {
        for (const Piece& piece : piecesOf(fragment, m_target.tree)) {
            for (const auto& [place, nodes] : piece.nodes) {
                for (const Piece::Node& node : nodes) {
                    if (place == m_places[node.emit])
                        m_sites[node.emit] = {scope, sql::when(both(piece.guards, node.guards), piece.row)};
                }
            }
        }
    }

    const ir::Rule& m_rule;
    std::size_t m_index;
    Firings& m_firings;
    const Target& m_target;
    const std::vector<PlaceId>& m_places;
    Loops m_loops;
    std::map<ir::ScopeId, sql::Exprs> m_keys;
    std::vector<OfLoop> m_sites; ///< By emit: the row that holds its node, if that is made.
    RuleFragments m_result;
};

} // namespace

RuleFragments fragmentsOf(const ir::Rule& rule, std::size_t index, Firings& firings, const Target& target,
                          OrderKeys& keys)
{
    return FragmentMaker(rule, index, firings, target).make(keys);
}

} // namespace espalier::exchange
