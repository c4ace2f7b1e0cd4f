#include "query/plan/plan.h"

#include "base/stated_limits.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

/// The repeating nodes at and above some columns. Each multiplies the rows of a join.
using Fanout = std::set<std::pair<std::size_t, NodeId>>;

Fanout fanoutOf(const Query& query, const ColumnSet& columns)
{
    Fanout fanout;
    for (const ColumnId column : columns) {
        for (const NodeId node : query.tree->chain(query.columns[column].node)) {
            if ((*query.tree)[node].repeats)
                fanout.emplace(query.columns[column].scope, node);
        }
    }
    return fanout;
}

/// Sets of columns that need to meet in a row. An aggregate skips NULL and counts a node once, and no element is made
/// for NULL, so it does no harm that a row of one set is NULL in the columns of another.
std::vector<ColumnSet> branchesOf(const Query& query)
{
    ColumnSet everywhere;
    for (const Term& condition : query.conditions)
        condition.addColumnsTo(everywhere);
    const auto keepTogether = [&](const ColumnSet& columns) {
        const Fanout whole = fanoutOf(query, columns);
        if (std::ranges::any_of(columns, [&](ColumnId column) { return fanoutOf(query, {column}) != whole; }))
            everywhere.insert(columns.begin(), columns.end());
    };
    std::vector<ColumnSet> needs;
    for (std::size_t block = 0; block < query.blocks.size(); ++block) {
        ColumnSet keys;
        for (const Term& key : query.blocks[block].keys)
            key.addColumnsTo(keys);
        keepTogether(keys);
        for (const Term& key : query.allKeys(block))
            key.addColumnsTo(keys);
        needs.push_back(keys);
        for (const Term* aggregate : query.blocks[block].aggregates()) {
            keepTogether(aggregate->columns());
            aggregate->addColumnsTo(needs.emplace_back(keys));
        }
    }

    for (const ColumnId column : query.shown)
        needs.push_back({column});

    std::vector<Fanout> fanouts;
    ColumnSet used;
    for (ColumnSet& need : needs) {
        need.insert(everywhere.begin(), everywhere.end());
        used.insert(need.begin(), need.end());
        const Fanout own = fanoutOf(query, need);
        if (std::ranges::any_of(fanouts, [&](const Fanout& other) { return std::ranges::includes(other, own); }))
            continue;
        std::erase_if(fanouts, [&](const Fanout& other) { return std::ranges::includes(own, other); });
        fanouts.push_back(own);
    }
    std::vector<ColumnSet> branches(fanouts.size());
    for (const ColumnId column : used) {
        for (std::size_t i = 0; i < fanouts.size(); ++i) {
            if (std::ranges::includes(fanouts[i], fanoutOf(query, {column})))
                branches[i].insert(column);
        }
    }
    return branches;
}

/// The variables of one scope: Algorithm 4.1 of the paper, with outer joins and recursion.
class ScopePlanner {
public:
    ScopePlanner(Query& query, std::size_t scope, const ColumnSet& branch, const ColumnSet& needed)
        : m_query(query), m_tree(*query.tree), m_scope(scope)
    {
        for (const ColumnId column : branch) {
            if (query.columns[column].scope == scope)
                (needed.contains(column) ? m_needed : m_optional).push_back(query.columns[column].node);
        }
        for (const ColumnId column : query.shown) {
            if (branch.contains(column) && query.columns[column].scope == scope)
                m_shown.push_back(query.columns[column].node);
            else if (branch.contains(column))
                m_showsAll = false;
        }
    }

    /// One list for the rows that hang from the top, and one for each head that adds rows with nothing above them.
    std::vector<std::vector<Variable>> readings()
    {
        const std::vector<NodeId> named = namedWithin(SchemaTree::root);
        if (named.empty())
            return {{}};
        NodeId start = commonAncestorOf(named);
        while (start != SchemaTree::root && (!isRequired(start, SchemaTree::root) || m_tree[start].isGroup()))
            start = m_tree[start].parent;
        std::vector<std::vector<Variable>> all{variablesFrom(start, false)};
        std::vector<NodeId> heads;
        for (const NodeId node : named) {
            for (const NodeId above : m_tree.chain(node)) {
                if (m_tree[above].depth > m_tree[start].depth && m_tree.isHead(above) && addsRows(above))
                    heads.push_back(above);
            }
        }
        for (const NodeId head : inTreeOrder(heads))
            all.push_back(variablesFrom(head, true));
        return all;
    }

private:
    [[nodiscard]] std::vector<NodeId> within(std::vector<NodeId> nodes, NodeId top) const
    {
        std::erase_if(nodes, [&](NodeId node) { return !m_tree.isWithin(node, top); });
        return nodes;
    }

    [[nodiscard]] std::vector<NodeId> namedWithin(NodeId top) const
    {
        std::vector<NodeId> named = m_needed;
        std::ranges::copy(m_optional, std::back_inserter(named));
        return within(named, top);
    }

    [[nodiscard]] std::vector<NodeId> inTreeOrder(std::vector<NodeId> nodes) const
    {
        std::ranges::sort(nodes, {}, [this](NodeId node) { return m_tree.chain(node); });
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
        return nodes;
    }

    [[nodiscard]] NodeId commonAncestorOf(const std::vector<NodeId>& nodes) const
    {
        NodeId common = nodes.front();
        for (const NodeId node : nodes)
            common = m_tree.commonAncestor(common, node);
        return common;
    }

    [[nodiscard]] bool addsRows(NodeId head) const
    {
        return within(m_needed, head).size() == m_needed.size() && (!m_showsAll || !within(m_shown, head).empty());
    }

    /// Whether its NULL fails a condition, or leaves nothing to show of the columns within `top`.
    [[nodiscard]] bool isRequired(NodeId node, NodeId top) const
    {
        return !within(m_needed, node).empty() ||
               (m_showsAll && within(m_shown, node).size() == within(m_shown, top).size());
    }

    std::vector<Variable> variablesFrom(NodeId start, bool isNested)
    {
        const std::vector<NodeId> named = namedWithin(start);
        std::vector<NodeId> nodes = named;
        nodes.push_back(start);
        for (const NodeId node : named) {
            for (const NodeId other : named)
                nodes.push_back(m_tree.commonAncestor(node, other));
            // Each repetition that lacks an optional column is a row of the outer join.
            for (const NodeId above : within(m_tree.chain(node), start)) {
                if (m_tree[above].repeats && !isRequired(node, start))
                    nodes.push_back(above);
            }
        }
        // A group is cut out of its parent's children.
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            if (m_tree[nodes[i]].isGroup())
                nodes.push_back(m_tree[nodes[i]].parent);
        }
        std::vector<Variable> variables;
        for (const NodeId node : inTreeOrder(nodes)) {
            Variable added{m_query.columnFor(m_scope, node),
                           {},
                           node == start || isRequired(node, start),
                           node == start && isNested};
            for (const Variable& above : variables) {
                if (m_tree.isWithin(node, m_query.columns[above.column].node))
                    added.from = above.column;
            }
            variables.push_back(added);
        }
        return variables;
    }

    Query& m_query;
    const SchemaTree& m_tree;
    std::size_t m_scope;
    std::vector<NodeId> m_needed;
    std::vector<NodeId> m_optional;
    std::vector<NodeId> m_shown;
    bool m_showsAll = true; ///< Whether no other scope has a shown column.
};

bool areRowsGroups(const Plan& plan)
{
    const Query& query = plan.query;
    const Block& block = query.blocks.front();
    const auto isIdentity = [](const Term& key) { return key.kind == Term::Kind::Identity; };
    const auto isTokenJoin = [](const Term& condition) { return condition.kind == Term::Kind::HasToken; };
    if (plan.joins.size() != 1 || query.result || !block.aggregates().empty() ||
        !std::ranges::all_of(block.keys, isIdentity) || std::ranges::any_of(query.conditions, isTokenJoin))
        return false;
    // A key tells rows apart by its own node, and if it is never NULL by all those above it.
    Fanout told;
    ColumnSet all;
    for (const Variable& variable : plan.joins.front().variables) {
        const Column& column = query.columns[variable.column];
        const bool isKey = std::ranges::count(block.keys, variable.column, &Term::column) > 0;
        all.insert(variable.column);
        if (isKey && variable.isRequired)
            told.merge(fanoutOf(query, {variable.column}));
        else if (isKey)
            told.emplace(column.scope, column.node);
        // Recursion repeats a column that otherwise would not.
        if (!variable.from && !(isKey && variable.isRequired) &&
            std::ranges::any_of(query.tree->chain(column.node), [&](NodeId node) { return query.tree->isHead(node); }))
            return false;
    }
    return std::ranges::includes(told, fanoutOf(query, all));
}

void takeFirstSpellings(Term& term, const Terms& keys)
{
    const auto isGroupedBy = [&](const Term& key) { return groupingKeyOf(key) == term; };
    if (term.kind == Term::Kind::Aggregate || std::ranges::any_of(keys, isGroupedBy))
        return;
    if (std::ranges::count(keys, term) == 0) {
        for (Term& operand : term.operands)
            takeFirstSpellings(operand, keys);
        return;
    }
    term = aggregateOf("first", term);
    // A key that needs no node has a value in every row.
    if (term.operands.front().neededColumns().empty())
        term.operands.resize(1);
}

} // namespace

void groupByValue(Block& block, const Terms& keys)
{
    for (Terms* terms : {&block.values, &block.having}) {
        for (Term& term : *terms)
            takeFirstSpellings(term, keys);
    }
    for (Block::Ordering& each : block.order)
        takeFirstSpellings(each.key, keys);
    std::ranges::transform(block.keys, block.keys.begin(), groupingKeyOf);
}

const Variable* Join::find(ColumnId column) const
{
    const auto found = std::ranges::find(variables, column, &Variable::column);
    return found == variables.end() ? nullptr : &*found;
}

Plan::Plan(Query checked, const Span& where) : query(std::move(checked))
{
    for (std::size_t block = query.blocks.size(); block-- > 0;)
        groupByValue(query.blocks[block], query.allKeys(block));
    ColumnSet needed;
    for (const Term& condition : query.conditions)
        needed.merge(condition.neededColumns());
    for (const ColumnSet& branch : branchesOf(query)) {
        std::vector<Join> product(1);
        for (std::size_t scope = 0; scope < query.scopes.size(); ++scope) {
            const std::vector<std::vector<Variable>> readings = ScopePlanner(query, scope, branch, needed).readings();
            limits::queryReadings.enforce(joins.size() + product.size() * readings.size(), where);
            for (const Join& start : std::exchange(product, {})) {
                for (const std::vector<Variable>& reading : readings)
                    std::ranges::copy(reading, std::back_inserter(product.emplace_back(start).variables));
            }
        }
        for (Join& join : product) {
            bool isSettled = false;
            for (const ColumnId column : query.shown) {
                if (const Variable* variable = join.find(column)) {
                    join.shown.insert(column);
                    isSettled = isSettled || variable->isRequired;
                }
            }
            if (join.shown.empty())
                continue;
            if (isSettled)
                join.shown.clear();
            joins.push_back(std::move(join));
        }
    }
    rowsAreGroups = areRowsGroups(*this);
}

ColumnSet Plan::rowColumns() const
{
    ColumnSet columns;
    for (const Block& block : query.blocks) {
        for (const Term& key : block.keys)
            key.addColumnsTo(columns);
        for (const Term* term : block.results())
            term->addColumnsTo(columns);
    }
    return columns;
}

std::vector<NodeId> Plan::pathOf(const Variable& variable) const
{
    std::vector<NodeId> path = query.tree->chain(query.columns[variable.column].node);
    if (variable.from)
        path.erase(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(query.nodeOf(*variable.from).depth) + 1);
    return path;
}

} // namespace espalier::query
