#pragma once

#include "query/plan/checks.h"
#include "query/tables/edge_tables.h"

namespace espalier::query {

/// A query as SQL over the edge tables.
struct SqlProgram {
    /// For each column, how some statements spell it.
    using Spellings = std::set<std::pair<std::string, ColumnId>>;

    /// Fills one work table. Its key column, `node`, counts its rows in their order.
    struct Step {
        Text purpose;
        sql::CreateTable table;
        std::vector<sql::Select> queries;
        Spellings spellings;
    };

    /// Queries whose rows each have a value that fails a check, and its node.
    struct Sieve {
        std::vector<sql::Statement> preparation;
        std::vector<sql::Select> queries;
        Spellings spellings;
    };

    /// What stands for one of the statement's plans.
    struct Part {
        std::string rowsTable;
        std::vector<std::string> blockTables;
        std::string resultTable;
        /// For each of its checks. They run after the steps, each only if the one before it has a row.
        std::vector<std::vector<Sieve>> sieves;
    };

    /// Asks the tables for the fields that it reads.
    SqlProgram(const StatementPlan& statement, EdgeTables& tables);

    /// For each plan the rows of its joins; then the groups of each block; then for `select distinct`, the first of
    /// equal ones. The last has the result.
    std::vector<Step> steps;
    std::vector<Part> parts;
    std::set<NodeId> holders; ///< Of the edge tables that it reads.

    /// Makes the table, and fills it.
    static std::vector<sql::Statement> statementsOf(const Step& step);
};

/// Adds what must run before the query: its indexes, and the stages of a long join, whose names start with `stem`.
void prepareFor(sql::Select& query, const std::string& stem, std::vector<sql::Statement>& statements);

/// One join with each column's value, in no stated order, so that the first rows of a vast one come at once.
sql::Select browsingQuery(const Plan& plan, const Join& join, EdgeTables& tables);

/// The distinct numbers of a column's nodes in the rows behind one row of a flat result.
sql::Select nodesBehind(const Plan& plan, const SqlProgram::Part& part, std::int64_t row, ColumnId column);

} // namespace espalier::query
