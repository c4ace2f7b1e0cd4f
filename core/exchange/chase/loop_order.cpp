#include "exchange/chase/loop_order.h"

namespace espalier::exchange {
namespace {

/// Counts the stretches of nested loops, in the order in which they run.
class StretchCounter {
public:
    StretchCounter(const Loops& loops, Firings& firings, Procedure& program)
        : m_loops(loops), m_firings(firings), m_program(program)
    {
    }

    /// By loop, and then by stretch of a row: how many come before it.
    std::map<ir::ScopeId, sql::Exprs> starts;

    /// From the inside out: how many stretches a row has, with all that are inside it.
    void measure(ir::ScopeId scope)
    {
        ScopeTable& own = m_firings.tableOf(scope);
        const Loop& loop = m_loops.at(scope);
        sql::Exprs parts{sql::integer(std::ssize(loop.inner) + 1)};
        for (const auto& [first, inner] : loop.inner) {
            measure(inner);
            const sql::Source& rows = m_firings.tableOf(inner).table;
            const sql::Source totals =
                sql::derived({.outputs = {{rows["parent"], "parent"}, {sql::call("max", {m_ends.at(inner)}), "total"}},
                              .from = {rows},
                              .groupBy = {rows["parent"]}},
                             "totals");
            const sql::Expr total = own.addColumn("stretches", sql::ColumnType::Id);
            m_program.run(sql::Update{own.table.table,
                                      {{totals["total"], total.text}},
                                      {totals},
                                      {sql::equal(own.table["node"], totals["parent"])}});
            parts.push_back(m_totals[inner] = sql::coalesce({total, sql::integer(0)}));
        }
        m_sizes[scope] = sql::infix("+", std::move(parts));
        m_ends[scope] = own.addColumn("end", sql::ColumnType::Id);
        m_program.run(own.summing(m_ends.at(scope), m_sizes.at(scope), own.hasParent));
    }

    /// From the outside in. `base` is how many stretches come before the rows for one row of `around`.
    void place(ir::ScopeId scope, const sql::Expr& base, const ScopeTable* around)
    {
        ScopeTable& own = m_firings.tableOf(scope);
        const sql::Expr start = own.addColumn("start", sql::ColumnType::Id);
        sql::Update update{
            own.table.table,
            {{sql::infix("-", {sql::infix("+", {base, m_ends.at(scope)}), m_sizes.at(scope)}), start.text}}};
        if (around) {
            update.from = {around->table};
            update.where = {sql::equal(around->table["node"], own.table["parent"])};
        }
        m_program.run(std::move(update));
        sql::Exprs before{start};
        starts[scope].push_back(start);
        for (const auto& [first, inner] : m_loops.at(scope).inner) {
            const auto passed = std::ssize(before);
            place(inner, sql::plus(sql::infix("+", before), passed), &own);
            before.push_back(m_totals.at(inner));
            starts[scope].push_back(sql::plus(sql::infix("+", before), passed));
        }
    }

private:
    const Loops& m_loops;
    Firings& m_firings;
    Procedure& m_program;
    std::map<ir::ScopeId, sql::Expr> m_sizes;
    std::map<ir::ScopeId, sql::Expr> m_ends;   ///< The sizes up to each row, among those with its parent.
    std::map<ir::ScopeId, sql::Expr> m_totals; ///< The sizes of its rows, at each row of the loop around it.
};

} // namespace

std::size_t Loop::stretchOf(ir::NodeId emit) const
{
    return static_cast<std::size_t>(std::ranges::count_if(inner, [&](const auto& each) { return each.first < emit; }));
}

Loops loopsOf(const ir::Rule& rule)
{
    Loops loops{{rule.firing, {}}};
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const ir::ScopeId own = rule.to.nodes[id].scope;
        std::vector<ir::ScopeId> fresh;
        for (ir::ScopeId scope = own; !loops.contains(scope); scope = *rule.scopes[scope].parent)
            fresh.push_back(scope);
        for (const ir::ScopeId scope : fresh)
            loops[*rule.scopes[scope].parent].inner.emplace_back(id, scope);
        loops[own].emits.push_back(id);
    }
    for (ir::VariableId id = 0; id < rule.variables.size(); ++id) {
        if (const auto loop = loops.find(rule.variables[id].scope);
            rule.variables[id].kind == ir::Variable::Kind::Null && loop != loops.end())
            loop->second.nulls.push_back(id);
    }
    return loops;
}

std::map<ir::ScopeId, sql::Exprs> orderKeysOf(const Loops& loops, bool interleaves, Firings& firings, OrderKeys& keys,
                                              Procedure& numbering)
{
    std::map<ir::ScopeId, sql::Exprs> byLoop;
    if (!interleaves) {
        for (const auto& [scope, loop] : loops)
            byLoop[scope] = {keys.reserve(loop.width())(firings.tableOf(scope).table["node"])};
        return byLoop;
    }
    StretchCounter counter(loops, firings, numbering);
    counter.measure(loops.begin()->first);
    counter.place(loops.begin()->first, sql::integer(1), nullptr);
    const auto widthOf = [](const Loops::value_type& entry) { return entry.second.width(); };
    const OrderKeys::Range range = keys.reserve(widthOf(*std::ranges::max_element(loops, {}, widthOf)));
    for (const auto& [scope, starts] : counter.starts)
        std::ranges::transform(starts, std::back_inserter(byLoop[scope]), range);
    return byLoop;
}

} // namespace espalier::exchange
