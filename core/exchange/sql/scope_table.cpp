#include "exchange/sql/scope_table.h"

#include "exchange/sql/functions.h"
#include "relational/name_pool.h"

namespace espalier::exchange {
namespace {

/// Columns that are computed from others. Those that need nothing of each other share one UPDATE.
class ComputedColumns {
public:
    ComputedColumns(sql::Source table, sql::NamePool& names) : m_table(std::move(table)), m_names(names) {}

    sql::Expr add(sql::Expr value, const std::string& wish)
    {
        if (value.operands.empty())
            return value;
        std::size_t round = 0;
        for (const sql::Expr& used : sql::freeColumns(value))
            round = std::max(round, m_readyAfter[used.text]);
        const std::string name = m_names.take(wish);
        m_readyAfter[name] = round + 1;
        m_updates.resize(std::max(m_updates.size(), round + 1), {m_table.table});
        m_updates[round].assignments.push_back({std::move(value), name});
        return m_table[name];
    }

    [[nodiscard]] const std::vector<sql::Update>& updates() const { return m_updates; }

private:
    sql::Source m_table;
    sql::NamePool& m_names;
    std::map<std::string, std::size_t> m_readyAfter;
    std::vector<sql::Update> m_updates;
};

/// The first of the matches that agree in the link columns. Beside min(), SQLite takes the others from that row.
sql::Select firstMatches(const sql::Source& matches, std::span<const sql::Output> columns,
                         const std::vector<std::string>& links)
{
    sql::Select first{.outputs = {{sql::call("min", {matches["node"]}), "node", sql::ColumnType::Key}},
                      .from = {matches}};
    for (const sql::Output& column : columns)
        first.outputs.push_back({matches[column.name], column.name, column.type});
    for (const std::string& link : links)
        first.groupBy.push_back(matches[link]);
    if (links.empty()) {
        first.outputs.front().value = matches["node"];
        first.orderBy = {matches["node"]};
        first.limit = 1;
    }
    return first;
}

/// The join with an output for each column of `matches`. It tells the table which those are.
sql::Select withOutputs(const ScopeJoin& join, const ir::Rule& rule, sql::NamePool& names, ScopeTable& scope)
{
    sql::Select rows = join.select;
    scope.linkColumns.clear();
    if (join.parent) {
        rows.outputs.push_back({*join.parent, "parent", sql::ColumnType::Id});
        scope.linkColumns.emplace_back("parent");
    }
    for (const auto& [id, value] : join.variables) {
        const ir::Variable& variable = rule.variables[id];
        rows.outputs.push_back({value, names.take(variable.name.empty() ? "slot" : variable.name),
                                variable.use.type == ir::Type::Node ? sql::ColumnType::Id : sql::ColumnType::Value});
        scope.variables[id] = scope.table[rows.outputs.back().name];
    }
    for (const sql::Expr& key : join.sameness.value_or(sql::Exprs())) {
        const auto known = std::ranges::find(rows.outputs, key, &sql::Output::value);
        scope.linkColumns.push_back(known != rows.outputs.end()
                                        ? known->name
                                        : rows.outputs.emplace_back(sql::Output{key, names.take("same")}).name);
    }
    for (const auto& [step, node] : join.nodes)
        rows.outputs.push_back({node, ScopeTable::nodeColumn(step), sql::ColumnType::Id});
    if (rows.outputs.empty())
        rows.outputs.push_back({sql::integer(1), "matched", sql::ColumnType::Id});
    return rows;
}

} // namespace

ScopeTable::ScopeTable(const ir::Rule& rule, ir::ScopeId scope, const std::string& name,
                       const std::vector<ScopeJoin>& joins, const ir::Exprs& lateFilters, const TermCompiler& term)
    : table(sql::table(name)), matches(joins.front().sameness ? sql::table(name + "$matches") : table)
{
    sql::NamePool names;
    std::vector<sql::Select> found;
    found.reserve(joins.size());
    for (const ScopeJoin& join : joins)
        found.push_back(withOutputs(join, rule, names = {"node", "parent", "matched"}, *this));
    definition = sql::tableFor(matches.table, found.front());
    definition.columns.insert(definition.columns.begin(), {"node", sql::ColumnType::Key});
    if (joins.front().sameness) {
        filling.create(definition);
        for (const sql::Select& rows : found)
            filling.insert(matches.table, rows);
        const std::span<const sql::Output> columns = found.front().outputs;
        found = {firstMatches(matches, columns.first(columns.size() - joins.front().nodes.size()), linkColumns)};
        definition = sql::tableFor(name, found.front());
    } else {
        linkColumns = {"node"};
    }

    ComputedColumns computed(table, names);
    const ExpressionCompiler compiler(rule, variables,
                                      [&](sql::Expr part) { return computed.add(std::move(part), "part"); });
    for (const ir::VariableId let : rule.scopes[scope].lets) {
        sql::Expr value = computed.add(compiler.value(*rule.variables[let].definition), rule.variables[let].name);
        variables[let] = std::move(value);
    }
    sql::Exprs conditions;
    for (const ir::Expr& filter : lateFilters)
        conditions.push_back(compiler.condition(filter));
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const ir::Emit& emit = rule.to.nodes[id];
        if (emit.scope == scope && emit.value && (!emit.valueVariable() || variables.contains(*emit.valueVariable())))
            values[id] = computed.add(term ? term(emit.value->term, compiler) : compiler.value(emit.value->term),
                                      *emit.name.local);
    }

    for (const sql::Update& update : computed.updates()) {
        for (const sql::Output& assignment : update.assignments)
            definition.columns.push_back({assignment.name});
    }
    if (found.size() == 1 && !joins.front().sameness && computed.updates().empty() && conditions.empty())
        query = found.front();
    filling.create(definition);
    for (sql::Select& rows : found)
        filling.insert(name, std::move(rows));
    for (const sql::Update& update : computed.updates())
        filling.run(update);
    for (const sql::Expr& condition : conditions)
        filling.run(sql::Delete{name, {sql::infix("IS NOT", {condition, sql::integer(1)})}});
}

sql::Exprs samenessByValue(const ir::Rule& rule, const Bindings& variables)
{
    sql::Exprs keys;
    for (const auto& [id, value] : variables) {
        const ir::Type type = rule.variables[id].use.type;
        // NaN has no canonical spelling, and must not pass for a missing value.
        keys.push_back(type == ir::Type::Double ? sql::coalesce({canonicalOf(type, value), value})
                                                : canonicalOf(type, value));
    }
    return keys;
}

} // namespace espalier::exchange
