#include "query/plan/side_totals.h"

#include <algorithm>

namespace espalier::query {
namespace {

/// Where the operand of an aggregate parts from the keys.
struct Fork {
    NodeId above = 0; ///< The lowest node that it shares with one of them.
    NodeId list = 0;  ///< The first below that which repeats.
};

class SideTotals {
public:
    /// The subqueries that it adds are numbered from `firstNumber`.
    SideTotals(Query& query, std::size_t firstNumber) : m_query(query), m_tree(*query.tree), m_first(firstNumber) {}

    std::vector<Query> subqueries;

    void rewrite(std::size_t index)
    {
        Block& block = m_query.blocks[index];
        m_keys.clear();
        for (const Terms& terms : {m_query.allKeys(index), block.filters}) {
            for (const Term& term : terms)
                term.addColumnsTo(m_keys);
        }
        for (Terms* terms : {&block.values, &block.having}) {
            for (Term& term : *terms)
                rewrite(term);
        }
        for (Block::Ordering& each : block.order)
            rewrite(each.key);
    }

private:
    [[nodiscard]] NodeId nodeOf(ColumnId column) const { return m_query.columns[column].node; }

    [[nodiscard]] std::optional<NodeId> firstListBelow(NodeId above, NodeId node) const
    {
        for (const NodeId each : m_tree.chain(node)) {
            if (m_tree[each].repeats && !m_tree.isWithin(above, each))
                return each;
        }
        return std::nullopt;
    }

    [[nodiscard]] bool isPlain(const ColumnSet& columns) const
    {
        return std::ranges::all_of(columns, [this](ColumnId column) {
            return m_query.columns[column].scope == m_query.firstScope && !m_tree.mayNest(nodeOf(column));
        });
    }

    /// Whether the condition ties no member of the list to one of another.
    [[nodiscard]] bool leavesApart(const Term& condition, const Fork& fork) const
    {
        const ColumnSet columns = condition.columns();
        const auto isInList = [&](ColumnId column) { return m_tree.isWithin(nodeOf(column), fork.list); };
        return isPlain(columns) &&
               (std::ranges::none_of(columns, isInList) || std::ranges::all_of(columns, [&](ColumnId column) {
                    return isInList(column) || !firstListBelow(fork.above, nodeOf(column));
                }));
    }

    [[nodiscard]] std::optional<Fork> forkOf(const Term& aggregate) const
    {
        const ColumnSet columns = aggregate.columns();
        if (columns.empty() || !isPlain(columns) || !isPlain(m_keys))
            return std::nullopt;
        NodeId top = nodeOf(*columns.begin());
        for (const ColumnId column : columns)
            top = m_tree.commonAncestor(top, nodeOf(column));
        NodeId above = SchemaTree::root;
        for (const ColumnId key : m_keys) {
            if (const NodeId shared = m_tree.commonAncestor(top, nodeOf(key)); m_tree.isWithin(shared, above))
                above = shared;
        }
        const std::optional<NodeId> list = firstListBelow(above, top);
        const auto isBeside = [&](ColumnId key) { return firstListBelow(above, nodeOf(key)).has_value(); };
        if (!list || m_tree[above].isGroup() || std::ranges::none_of(m_keys, isBeside))
            return std::nullopt;
        const Fork fork{above, *list};
        const auto isApart = [&](const Term& condition) { return leavesApart(condition, fork); };
        return std::ranges::all_of(m_query.conditions, isApart) ? std::optional(fork) : std::nullopt;
    }

    /// The aggregate under one node of the fork.
    Term partOf(const Term& aggregate, const Fork& fork)
    {
        const Term node = factOf(Term::Kind::Identity, m_query.columnFor(m_query.firstScope, fork.above));
        const Query rows{m_query,
                         m_query.firstScope,
                         {},
                         m_query.conditions,
                         aggregate.columns(),
                         {{.keys = {node}, .values = {node, aggregate}}}};
        auto known = std::ranges::find(subqueries, rows.blocks.front().values,
                                       [](const Query& each) { return each.blocks.front().values; });
        if (known == subqueries.end())
            known = subqueries.insert(known, rows);
        const std::size_t number = m_first + static_cast<std::size_t>(known - subqueries.begin());
        const Term cell{.kind = Term::Kind::Cell,
                        .type = aggregate.type,
                        .subquery = number,
                        .cell = 1,
                        .isSpelt = !aggregate.isCanonical(),
                        .reading = aggregate.reading};
        const Term owner{.kind = Term::Kind::Cell, .type = Type::Node, .subquery = number};
        return {.kind = Term::Kind::Subquery,
                .type = cell.type,
                .operands = {cell, comparison("=", owner, node)},
                .subquery = number,
                .reading = cell.reading};
    }

    Term totalOf(Term aggregate, const Fork& fork)
    {
        if (aggregate.text == "count")
            return {
                Term::Kind::Coalesce, Type::Number, {}, {aggregateOf("sum", partOf(aggregate, fork)), literal("0")}};
        if (aggregate.text != "avg") {
            Term whole = aggregateOf(aggregate.text, partOf(aggregate, fork));
            whole.type = aggregate.type;
            whole.separator = aggregate.separator;
            return whole;
        }
        aggregate.text = "sum";
        const Term sum = totalOf(aggregate, fork);
        aggregate.text = "count";
        const Term count = totalOf(aggregate, fork);
        const Term quotient{Term::Kind::Call, Type::Number, {}, {sum, count}, &functions::entry("div")};
        return {Term::Kind::Case,
                Type::Number,
                {},
                {comparison("!=", count, literal("0")), quotient, {Term::Kind::Null, Type::Number}}};
    }

    void rewrite(Term& term)
    {
        if (term.kind != Term::Kind::Aggregate) {
            for (Term& operand : term.operands)
                rewrite(operand);
            return;
        }
        // Distinct values cannot be added up part by part.
        if ((term.isDistinct && !term.picks()) || term.operands.front().hasMarks() || term.hasFreeCells())
            return;
        if (const std::optional<Fork> fork = forkOf(term))
            term = totalOf(term, *fork);
    }

    Query& m_query;
    const SchemaTree& m_tree;
    std::size_t m_first;
    ColumnSet m_keys;
};

} // namespace

void totalSideBranchesApart(Statement& statement)
{
    std::vector<Query>& queries = statement.queries;
    for (std::size_t index = statement.subqueryCount; index < queries.size(); ++index) {
        Query& query = queries[index];
        if (!query.leftJoins.empty())
            continue;
        SideTotals totals(query, statement.subqueryCount);
        for (std::size_t block = 0; block < query.blocks.size(); ++block)
            totals.rewrite(block);
        const Columns columns = query;
        queries.insert(queries.begin() + static_cast<std::ptrdiff_t>(statement.subqueryCount),
                       totals.subqueries.begin(), totals.subqueries.end());
        statement.subqueryCount += totals.subqueries.size();
        index += totals.subqueries.size();
        for (Query& each : queries)
            static_cast<Columns&>(each) = columns;
    }
}

} // namespace espalier::query
