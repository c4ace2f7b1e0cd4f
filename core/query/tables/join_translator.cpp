#include "query/tables/join_translator.h"

#include "relational/join_planner.h"
#include "relational/sql_printer.h"

#include <algorithm>

namespace espalier::query {
namespace {

bool isTokenJoin(const Term& condition)
{
    return condition.kind == Term::Kind::HasToken;
}

bool hasSeveralAbove(const SchemaTree& tree, NodeId node)
{
    return tree[node].isDescendant() && tree.mayNest(tree[node].parent);
}

} // namespace

std::string rowColumn(const Columns& columns, const Term& fact)
{
    const std::string& name = columns.columns[fact.column].name;
    if (fact.kind == Term::Kind::Value)
        return fact.isMarked ? name + "$names" : name;
    return name + (fact.kind == Term::Kind::Position ? "$position" : "$node");
}

JoinTranslator::JoinTranslator(const Plan& plan, const Join& join, EdgeTables& tables,
                               std::vector<std::string> leftTables)
    : m_plan(plan), m_query(plan.query), m_tree(*plan.query.tree), m_join(join), m_tables(tables),
      m_leftTables(std::move(leftTables))
{
    // SQLite keeps this order, so whatever can refuse a row comes before the first outer join.
    for (const Variable& variable : join.variables) {
        if (!variable.from)
            addScope(m_query.columns[variable.column].scope);
    }
    std::ranges::move(m_optional, std::back_inserter(select.from));
    for (std::size_t i = 0; i < m_leftTables.size(); ++i) {
        sql::Source& source = select.from.emplace_back(sql::table(m_leftTables[i]));
        source.isOptional = true;
        for (const Term& condition : m_query.leftJoins[i].match)
            source.on.push_back(toSql(condition, facts()));
        select.orderBy.push_back(source[sql::keyColumn]);
    }
    for (const Term& condition : m_query.conditions) {
        if (!isTokenJoin(condition))
            select.where.push_back(toSql(condition, facts()));
    }
    sql::Exprs shown;
    for (const ColumnId column : join.shown)
        shown.push_back(fact(factOf(Term::Kind::Identity, column)));
    if (!shown.empty())
        select.where.push_back(sql::isPresent(sql::coalesce(shown)));
}

std::vector<JoinTranslator::Branch> JoinTranslator::branches() const
{
    std::vector<Branch> found;
    for (const auto& [place, alias] : m_aliases) {
        const auto [scope, holder] = place;
        Branch branch{alias, holder};
        bool hasRange = false;
        for (const auto& [other, name] : m_aliases) {
            const bool isOwn = m_tree.isWithin(other.second, holder);
            if (other.first != scope || !(isOwn || m_tree.isWithin(holder, other.second)))
                continue;
            (isOwn ? branch.own : branch.above).insert(name);
            hasRange = hasRange || hasSeveralAbove(m_tree, other.second);
        }
        if (!branch.above.empty() && !hasRange && m_tree[holder].repeats)
            found.push_back(std::move(branch));
    }
    return found;
}

sql::Expr JoinTranslator::fact(const Term& term)
{
    if (!m_join.binds(term.column))
        return sql::null();
    const Column& column = m_query.columns[term.column];
    sql::Expr found;
    if (const std::optional<std::size_t> left = m_query.leftJoinOf(term.column)) {
        found = sql::column(m_leftTables[*left], rowColumn(m_query, term));
    } else if (column.node == SchemaTree::file) {
        found = field(column.scope, {m_tables.holderOf(m_query.columns[m_join.find(term.column)->from.value()].node),
                                     term.kind == Term::Kind::Value ? Field::Kind::FileName : Field::Kind::Root});
    } else {
        const Field::Kind kind = term.isMarked                       ? Field::Kind::Names
                                 : term.kind == Term::Kind::Value    ? Field::Kind::Value
                                 : term.kind == Term::Kind::Position ? Field::Kind::Position
                                 : term.kind == Term::Kind::Ancestor ? Field::Kind::Ancestor
                                                                     : Field::Kind::Node;
        found = field(column.scope, {column.node, kind, term.ancestor});
    }
    spellings.emplace(sql::print(found), term.column);
    return found;
}

sql::Expr JoinTranslator::field(std::size_t scope, const Field& wanted)
{
    return sql::column(m_aliases.at({scope, m_tables.holderOf(wanted.node)}), m_tables.want(wanted));
}

std::optional<sql::Source> JoinTranslator::open(std::size_t scope, NodeId holder)
{
    if (m_aliases.contains({scope, holder}))
        return std::nullopt;
    m_tables.want({holder});
    holders.insert(holder);
    const EdgeTables::Table& table = m_tables.tables().at(holder);
    return sql::table(table.name(),
                      m_aliases[{scope, holder}] = m_names.take(m_query.scopes[scope].prefix + table.word));
}

bool JoinTranslator::hasRequiredWithin(std::size_t scope, NodeId top) const
{
    return std::ranges::any_of(m_join.variables, [&](const Variable& each) {
        const Column& column = m_query.columns[each.column];
        return each.isRequired && column.scope == scope && m_tree.isWithin(column.node, top);
    });
}

sql::Exprs JoinTranslator::linksOf(std::size_t scope, NodeId node)
{
    const NodeId above = m_tree[node].parent;
    if (!hasSeveralAbove(m_tree, node))
        return {sql::equal(field(scope, {node, Field::Kind::Parent}), field(scope, {above}))};
    const sql::Expr own = field(scope, {node});
    if (m_tree[node].axis == TreeNode::Axis::Self)
        return {sql::equal(own, field(scope, {above}))};
    return {sql::infix(m_tree[node].axis == TreeNode::Axis::Descendant ? ">" : ">=", {own, field(scope, {above})}),
            sql::infix("<=", {own, field(scope, {above, Field::Kind::Last})})};
}

void JoinTranslator::addDepth(const Variable& variable)
{
    const Column& column = m_query.columns[variable.column];
    if (variable.depth == Variable::Depth::Any)
        return;
    if (column.node != SchemaTree::root) {
        select.where.push_back(sql::isAbsent(field(column.scope, {column.node, Field::Kind::Parent})));
        return;
    }
    select.where.push_back((variable.depth == Variable::Depth::Nested ? sql::differ : sql::equal)(
        field(column.scope, {column.node}), field(column.scope, {column.node, Field::Kind::Root})));
}

void JoinTranslator::addVariable(const Variable& variable, std::vector<sql::Source>& required)
{
    const Column& column = m_query.columns[variable.column];
    const NodeId own = m_tables.holderOf(column.node);
    const std::vector<NodeId> path = m_plan.pathOf(variable);
    if (path.empty())
        return;
    if (!variable.from)
        required.push_back(*open(column.scope, own));
    addDepth(variable);
    for (const NodeId node : variable.from ? path : std::vector<NodeId>()) {
        std::optional<sql::Source> source = open(column.scope, m_tables.holderOf(node));
        if (!source)
            continue;
        source->isOptional = !hasRequiredWithin(column.scope, node);
        std::ranges::move(linksOf(column.scope, node),
                          std::back_inserter(source->isOptional ? source->on : select.where));
        (source->isOptional ? m_optional : required).push_back(std::move(*source));
    }
    const auto identity = [&] { return fact(factOf(Term::Kind::Identity, variable.column)); };
    if (variable.isRequired && own != column.node && std::ranges::none_of(m_join.variables, [&](const Variable& each) {
            return each.isRequired && each.from == variable.column;
        }))
        select.where.push_back(sql::isPresent(identity()));
    // Where rows nest, an inlined element may follow those of the rows after its own.
    const bool isInOrder =
        variable.from ? !(m_tree[column.node].isOnPath && variable.isRequired) : !m_tree.mayNest(column.node);
    const sql::Expr key = isInOrder && own != column.node ? field(column.scope, {own}) : identity();
    if (std::ranges::count(select.orderBy, key) == 0)
        select.orderBy.push_back(key);
}

std::optional<std::size_t> JoinTranslator::lastScopeOf(const Term& term) const
{
    std::optional<std::size_t> last;
    for (const ColumnId column : term.columns()) {
        if (m_query.leftJoinOf(column))
            return std::nullopt;
        last = std::max(last.value_or(0), m_query.columns[column].scope);
    }
    return last;
}

void JoinTranslator::addScope(std::size_t scope)
{
    std::optional<std::pair<sql::Source, const Term*>> tokens;
    for (const Term& condition : m_query.conditions) {
        if (!isTokenJoin(condition) || lastScopeOf(condition) != scope)
            continue;
        tokens = {tokensIn(condition.operands[0], facts(), m_names.take("token")), &condition};
        select.from.push_back(tokens->first);
        select.orderBy.push_back(tokens->first["key"]);
    }
    sql::Select own;
    bool keepsOrder = false;
    for (const Variable& variable : m_join.variables) {
        if (m_query.columns[variable.column].scope != scope)
            continue;
        addVariable(variable, own.from);
        // A range of numbers leads down quickly, but not up.
        const auto isInRange = [this](NodeId node) { return hasSeveralAbove(m_tree, node); };
        keepsOrder = keepsOrder || (variable.from && std::ranges::any_of(m_plan.pathOf(variable), isInRange));
    }
    if (tokens)
        select.where.push_back(sql::equal(toSql(tokens->second->operands[1], facts()), tokens->first["value"]));
    own.where = select.where;
    for (const Term& condition : m_query.conditions) {
        if (!isTokenJoin(condition) && lastScopeOf(condition) == scope)
            own.where.push_back(toSql(condition, facts()));
    }
    if (!keepsOrder)
        sql::orderJoins(own);
    std::ranges::move(own.from, std::back_inserter(select.from));
}

} // namespace espalier::query
