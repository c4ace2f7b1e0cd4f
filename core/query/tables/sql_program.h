#pragma once

#include "query/plan/checks.h"
#include "query/tables/edge_tables.h"

namespace espalier::query {

/// A query as SQL over the edge tables. What is printed is what runs.
struct SqlProgram {
    /// Fills one work table. Its key column, `node`, counts its rows in their order.
    struct Step {
        Text purpose;
        sql::CreateTable table;
        std::vector<sql::Select> queries;
    };

    /// Queries whose rows each have a value that fails a check, and its node.
    using Sieve = std::vector<sql::Select>;

    /// Asks the tables for the fields that it reads.
    SqlProgram(const CheckedPlan& plan, EdgeTables& tables);

    /// The rows of the joins; then the groups of each block; then for `select distinct`, the first of equal ones.
    std::vector<Step> steps;
    /// For each of the plan's checks. They run after the steps, each only if the one before it has a row.
    std::vector<std::vector<Sieve>> sieves;
    std::set<NodeId> holders; ///< Of the edge tables that it reads.
    /// For each column, how the statements spell it.
    std::set<std::pair<std::string, ColumnId>> spellings;

    [[nodiscard]] const Step& stepOfBlock(std::size_t block) const { return steps[1 + block]; }
    /// The name of the column for a block's value.
    static std::string valueColumn(std::size_t index) { return "value" + std::to_string(index + 1); }
    /// Makes the table, and fills it.
    static std::vector<sql::Statement> statementsOf(const Step& step);
    [[nodiscard]] MarkedText print(const EdgeTables& tables) const;

private:
    void addCheck(const Plan& plan, const Check& check, EdgeTables& tables);
};

/// One join with each column's value, in no stated order, so that the first rows of a vast one come at once.
sql::Select browsingQuery(const Plan& plan, const Join& join, EdgeTables& tables);

/// The distinct numbers of a column's nodes in the rows behind one row of a flat result.
sql::Select nodesBehind(const Plan& plan, const SqlProgram& program, std::int64_t row, ColumnId column);

} // namespace espalier::query
