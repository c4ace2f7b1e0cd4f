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
std::vector<ColumnSet> branchesOf(const Query& query, ColumnSet everywhere)
{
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

    const ColumnSet outermostKeys = needs.front();
    for (const ColumnId column : query.shown)
        needs.emplace_back(outermostKeys).insert(column);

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
    ScopePlanner(Query& query, std::size_t scope, ColumnSet branch, const ColumnSet& needed)
        : m_query(query), m_tree(*query.tree), m_scope(scope), m_branch(std::move(branch)), m_neededColumns(needed)
    {
        for (const ColumnId column : m_branch) {
            if (query.columns[column].scope != scope)
                continue;
            (needed.contains(column) ? m_needed : m_optional).push_back(query.columns[column].node);
            if (query.columns[column].isAnchored)
                m_anchored.insert(column);
        }
        for (const ColumnId column : query.shown) {
            if (m_branch.contains(column) && query.columns[column].scope == scope)
                m_shown.push_back(query.columns[column].node);
            else if (m_branch.contains(column))
                m_showsAll = false;
        }
    }

    /// One list for the rows that hang from the top, and one for each head that adds rows with nothing above them.
    std::vector<std::vector<Variable>> readings()
    {
        const std::vector<NodeId> named = namedWithin(SchemaTree::root);
        NodeId start = commonAncestorOf(named);
        while (start != SchemaTree::root && !mayStartAt(start))
            start = m_tree[start].parent;
        const bool isOutermost = !m_anchored.empty() && m_tree.isHead(start);
        std::vector<std::vector<Variable>> all{
            variablesFrom(start, isOutermost ? Variable::Depth::Outermost : Variable::Depth::Any)};

        ColumnSet free = m_branch;
        for (const ColumnId column : m_anchored) {
            if (m_neededColumns.contains(column))
                return all;
            free.erase(column);
        }
        ScopePlanner nested(m_query, m_scope, std::move(free), m_neededColumns);
        for (const NodeId head : nested.headsFrom(m_tree[start].depth + (isOutermost ? 0 : 1)))
            all.push_back(nested.variablesFrom(head, Variable::Depth::Nested));
        return all;
    }

private:
    [[nodiscard]] bool mayStartAt(NodeId node) const
    {
        return node != SchemaTree::file && !m_tree[node].isGroup() && isRequired(node, SchemaTree::root) &&
               (m_anchored.empty() || !m_tree.isInRecursion(node));
    }

    [[nodiscard]] std::vector<NodeId> headsFrom(std::size_t depth) const
    {
        std::vector<NodeId> heads;
        for (const NodeId node : namedWithin(SchemaTree::root)) {
            for (const NodeId above : m_tree.chain(node)) {
                if (m_tree[above].depth >= depth && m_tree.isHead(above) && addsRows(above))
                    heads.push_back(above);
            }
        }
        return inTreeOrder(heads);
    }

    [[nodiscard]] std::vector<NodeId> within(std::vector<NodeId> nodes, NodeId top) const
    {
        std::erase_if(nodes, [&](NodeId node) { return !m_tree.isWithin(node, top); });
        return nodes;
    }

    /// How many of them the rows have that start at `top`. Every row has its file.
    [[nodiscard]] std::ptrdiff_t countFrom(const std::vector<NodeId>& nodes, NodeId top) const
    {
        return std::ranges::count_if(
            nodes, [&](NodeId node) { return node == SchemaTree::file || m_tree.isWithin(node, top); });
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
        return countFrom(m_needed, head) == std::ssize(m_needed) && (!m_showsAll || countFrom(m_shown, head) > 0);
    }

    /// Whether its NULL fails a condition, or leaves nothing to show of the columns within `top`.
    [[nodiscard]] bool isRequired(NodeId node, NodeId top) const
    {
        return !within(m_needed, node).empty() ||
               (m_showsAll && std::ssize(within(m_shown, node)) == countFrom(m_shown, top));
    }

    std::vector<Variable> variablesFrom(NodeId start, Variable::Depth depth)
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
            Variable added{columnAt(node),
                           {},
                           node == start || isRequired(node, start),
                           node == start ? depth : Variable::Depth::Any};
            for (const Variable& above : variables) {
                if (m_tree.isWithin(node, m_query.columns[above.column].node))
                    added.from = above.column;
            }
            variables.push_back(added);
        }
        for (const ColumnId column : m_branch) {
            const Column own = m_query.columns[column];
            if (own.scope != m_scope || std::ranges::count(variables, column, &Variable::column) > 0)
                continue;
            if (own.node == SchemaTree::file || own.isAnchored)
                variables.push_back({column, own.isAnchored ? columnAt(own.node) : variables.front().column});
        }
        return variables;
    }

    /// An anchored column stands in for the plain one, unless the query names both.
    ColumnId columnAt(NodeId node)
    {
        std::optional<ColumnId> found;
        for (const ColumnId column : m_branch) {
            const Column& each = m_query.columns[column];
            if (each.scope == m_scope && each.node == node && (!found || !each.isAnchored))
                found = column;
        }
        return found ? *found : m_query.columnFor(m_scope, node);
    }

    Query& m_query;
    const SchemaTree& m_tree;
    std::size_t m_scope;
    ColumnSet m_branch;
    const ColumnSet& m_neededColumns;
    ColumnSet m_anchored;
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
    if (plan.joins.size() != 1 || query.result || !query.leftJoins.empty() || !block.aggregates().empty() ||
        !std::ranges::all_of(block.keys, isIdentity) || std::ranges::any_of(query.conditions, isTokenJoin))
        return false;
    // A key tells rows apart by its own node, and if it is never NULL by all those above it.
    Fanout told;
    ColumnSet all;
    std::set<std::size_t> scopes;
    std::set<std::size_t> toldScopes;
    for (const Variable& variable : plan.joins.front().variables) {
        const Column& column = query.columns[variable.column];
        const bool isKey = std::ranges::count(block.keys, variable.column, &Term::column) > 0;
        all.insert(variable.column);
        if (isKey && variable.isRequired)
            told.merge(fanoutOf(query, {variable.column}));
        else if (isKey)
            told.emplace(column.scope, column.node);
        // Recursion repeats a column that otherwise would not.
        if (query.tree->mayNest(column.node) &&
            (variable.from ? (*query.tree)[column.node].isOnPath : !(isKey && variable.isRequired)))
            return false;
        scopes.insert(column.scope);
        if (isKey && variable.isRequired)
            toldScopes.insert(column.scope);
    }
    // So do several files, in a table that no key is of.
    if (query.hasSeveralFiles && scopes.size() > 1 && scopes != toldScopes)
        return false;
    return std::ranges::includes(told, fanoutOf(query, all));
}

void takeFirstSpellings(Term& term, const Terms& keys)
{
    const auto isGroupedBy = [&](const Term& key) { return groupingKeyOf(key) == term; };
    if (term.kind == Term::Kind::Aggregate || term.kind == Term::Kind::Subquery ||
        std::ranges::any_of(keys, isGroupedBy))
        return;
    if (std::ranges::count(keys, withMarks(term, false)) == 0) {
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
    for (const ColumnSet& branch : branchesOf(query, planLeftJoins(where)))
        addJoins(branch, where);
    rowsAreGroups = areRowsGroups(*this);
}

ColumnSet Plan::planLeftJoins(const Span& where)
{
    ColumnSet used = rowColumns();
    used.insert(query.shown.begin(), query.shown.end());
    for (const Term& condition : query.conditions)
        condition.addColumnsTo(used);
    ColumnSet everywhere;
    for (std::size_t i = query.leftJoins.size(); i-- > 0;) {
        const auto isOwn = [&](ColumnId column) { return query.leftJoinOf(column) == i; };
        // Where nothing reads it, it changes no row.
        if (std::ranges::none_of(used, isOwn)) {
            query.leftJoins.erase(query.leftJoins.begin() + static_cast<std::ptrdiff_t>(i));
            continue;
        }
        const Term match{.kind = Term::Kind::And, .operands = query.leftJoins[i].match};
        match.addColumnsTo(used);
        match.addColumnsTo(everywhere);
        Query rows{query, *query.leftJoins[i].scopes.begin(), {}, query.leftJoins[i].own, {}, {Block()}};
        for (const ColumnId column : used) {
            if (!isOwn(column))
                continue;
            everywhere.insert(column);
            rows.shown.insert(column);
            rows.blocks.front().keys.push_back(factOf(Term::Kind::Identity, column));
            if (match.neededColumns().contains(column))
                rows.conditions.push_back(isPresent(factOf(Term::Kind::Identity, column)));
        }
        static_cast<Columns&>(query) = leftTables.emplace(leftTables.begin(), std::move(rows), where)->query;
    }
    if (!everywhere.empty() &&
        std::ranges::all_of(everywhere, [this](ColumnId column) { return query.leftJoinOf(column).has_value(); }))
        everywhere.insert(query.columnFor(query.firstScope, SchemaTree::root));
    return everywhere;
}

void Plan::addJoins(const ColumnSet& branch, const Span& where)
{
    const ColumnSet needed = Term{.kind = Term::Kind::And, .operands = query.conditions}.neededColumns();
    std::vector<Join> product(1);
    std::set<std::size_t> scopes;
    for (const ColumnId column : branch) {
        if (query.leftJoinOf(column))
            product.front().leftJoined.insert(column);
        else
            scopes.insert(query.columns[column].scope);
    }
    for (const std::size_t scope : scopes) {
        const std::vector<std::vector<Variable>> readings = ScopePlanner(query, scope, branch, needed).readings();
        limits::queryReadings.enforce(joins.size() + product.size() * readings.size(), where);
        for (const Join& start : std::exchange(product, {})) {
            for (const std::vector<Variable>& reading : readings)
                std::ranges::copy(reading, std::back_inserter(product.emplace_back(start).variables));
        }
    }
    for (Join& join : product) {
        std::ranges::copy_if(query.shown, std::inserter(join.shown, join.shown.end()),
                             [&](ColumnId column) { return join.binds(column); });
        if (join.shown.empty())
            continue;
        if (std::ranges::any_of(join.variables, [&](const Variable& each) {
                return each.isRequired && join.shown.contains(each.column);
            }))
            join.shown.clear();
        joins.push_back(std::move(join));
    }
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
    if (query.columns[variable.column].node == SchemaTree::file)
        return {};
    std::vector<NodeId> path = query.tree->chain(query.columns[variable.column].node);
    if (variable.from)
        path.erase(path.begin(), path.begin() + static_cast<std::ptrdiff_t>(query.nodeOf(*variable.from).depth) + 1);
    return path;
}

} // namespace espalier::query
