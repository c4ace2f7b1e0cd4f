#include "exchange/source_query.h"

#include "exchange/sql/functions.h"
#include "relational/sql_printer.h"

namespace espalier::exchange {

SourceQuery::SourceQuery(const ir::Query& query, const ir::Program& program,
                         std::shared_ptr<const storage::InlineLayout> source)
    : m_query(query), m_asRule{.source = program.source,
                               .allowances = program.allowances,
                               .rules = {query},
                               .spanOf = program.spanOf},
      m_projection(std::move(source)),
      m_firings(query, query.buildsTree() ? "query$root" : "query$rows", false, m_projection)
{
    for (const ir::ScopeId loop : query.loops())
        m_tables.loops[loop] = &m_firings.tableOf(loop);
    for (ir::NodeId id = 1; id < query.to.nodes.size(); ++id) {
        if (const ir::Emit& emit = query.to.nodes[id]; emit.value)
            m_tables.values[id] = m_firings.tableOf(emit.scope).value(emit.value->term, *emit.name.local);
    }
    if (!query.buildsTree())
        m_answers = planAnswers();
    m_tables.program = m_firings.source().preparation;
    m_tables.program.append(m_firings.filling());
    m_checks = {m_asRule, nullptr, m_projection};
    // To match only some nodes is what a query is for.
    m_checks.skips.clear();
}

/// Of the rows that are equal by value, the first has its say: SQLite takes the other columns from the row of min().
sql::Select SourceQuery::planAnswers()
{
    ScopeTable& table = m_firings.tableOf(m_query.firing);
    const sql::Expr first = sql::call("min", {table.table["node"]});
    sql::Select distinct{.outputs = {{first, "node", sql::ColumnType::Id}}, .from = {table.table}};
    sql::Select sorted;
    sql::NamePool names = sql::NamePool::forResults({"node"});
    const std::string alias = "answer";
    for (const ir::VariableId id : m_query.selected) {
        const ir::Variable& variable = m_query.variables[id];
        const sql::Expr value = table.variable(id);
        const sql::Expr column =
            sql::column(alias, distinct.outputs.emplace_back(sql::Output{value, names.take(variable.name)}).name);
        if (value.kind == sql::Expr::Kind::Column)
            distinct.groupBy.push_back(sql::coalesce({canonicalOf(variable.use.type, value), value}));
        sorted.outputs.push_back({column, column.text});
        if (variable.use.mayBeMissing())
            sorted.orderBy.push_back(sql::isAbsent(column));
        sorted.orderBy.push_back(sortKeyOf(variable.use.type, column));
        // Without a type, 007 and 7 sort alike and are two values.
        if (variable.use.type == ir::Type::Untyped)
            sorted.orderBy.push_back(column);
    }
    if (distinct.groupBy.empty())
        sorted.where = {sql::isPresent(sql::column(alias, "node"))};
    sorted.orderBy.push_back(sql::column(alias, "node"));
    sorted.from = {sql::derived(std::move(distinct), alias)};
    return sorted;
}

std::string SourceQuery::print() const
{
    return program().print() + (m_answers ? sql::print(*m_answers) + ";\n" : "");
}

std::vector<Finding> SourceQuery::audit(Workspace& workspace, sql::Engine& engine, std::span<const Allowance> allowed,
                                        const Monitor& monitor) const
{
    Auditor auditor(m_checks, true, workspace, engine, monitor);
    auditor.refuseMisreading();
    return auditor.findings(allowed);
}

std::vector<SourceQuery::Row> SourceQuery::rows(sql::Engine& engine) const
{
    program().execute(engine);
    std::vector<Row> all;
    engine.forEachRow(m_answers.value(), [&](sql::Engine::Row values) {
        Row& row = all.emplace_back();
        for (const sql::ValueView& value : values) {
            const auto* constant = std::get_if<std::string_view>(&value);
            row.push_back(constant ? std::optional<std::string>(*constant) : std::nullopt);
        }
    });
    return all;
}

Published SourceQuery::writeTree(sql::Engine& engine, sql::Database& database, Sink& sink, SolutionObserver* observer,
                                 const Monitor& monitor) const
{
    return writeEmits(m_query, m_tables, {engine, database}, sink, observer, monitor);
}

} // namespace espalier::exchange
