#pragma once

#include "exchange/queries/certain_answers.h"
#include "project/detail/source_answers.h"
#include "project/run.h"
#include "project/translation.h"
#include "query/plan/marked_text.h"

#include <chrono>

/// How a `select` or a `build` is answered, for people.
namespace espalier::detail {

SqlTranslation translationOf(const Project& project, const ir::Query& query, const exchange::QueryContext& context);
SqlTranslation translationOf(const Project& project, const ir::Query& query, const exchange::SourceQuery& plan);

/// A run of a query. Its tables last until the database answers another.
class QueryRun {
public:
    QueryRun(const ir::Query& query, const exchange::QueryContext& context);
    QueryRun(const ir::Query& query, SourceAnswers& source);

    [[nodiscard]] bool isOf(std::string_view query) const { return query == m_query; }
    [[nodiscard]] const std::vector<SqlStep>& steps() const { return m_steps; }
    Rows rowsOf(std::size_t step, std::size_t first, std::size_t count,
                const std::function<Cell(const sql::Value&)>& cellOf) const;

private:
    void addTablesRead(const exchange::QueryProgram& program, const exchange::QueryContext& context);
    void addTable(sql::CreateTable table, Text purpose);
    void execute(const sql::Statement& statement);

    std::string m_query;
    sql::Database& m_database;
    std::vector<SqlStep> m_steps;
    std::vector<sql::CreateTable> m_tables; ///< Parallel to the steps.
};

SqlTranslation::Listing listingOf(query::MarkedText marked);
double millisecondsSince(std::chrono::steady_clock::time_point start);

} // namespace espalier::detail
