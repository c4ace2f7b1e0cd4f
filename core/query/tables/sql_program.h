#pragma once

#include "query/plan.h"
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

    /// Asks the tables for the fields that it reads.
    SqlProgram(const Plan& plan, EdgeTables& tables);

    /// The rows of the joins; then the groups of each block; then for `select distinct`, the first of equal ones.
    std::vector<Step> steps;
    std::set<NodeId> holders; ///< Of the edge tables that it reads.
    /// For each column, how the statements spell it.
    std::set<std::pair<std::string, ColumnId>> spellings;

    [[nodiscard]] const Step& stepOfBlock(std::size_t block) const { return steps[1 + block]; }
    /// The name of the column for a block's value.
    static std::string valueColumn(std::size_t index) { return "value" + std::to_string(index + 1); }
    /// Makes the table, and fills it.
    static std::vector<sql::Statement> statementsOf(const Step& step);
    [[nodiscard]] MarkedText print(const EdgeTables& tables) const;
};

/// One join with each column's value, in no stated order, so that the first rows of a vast one come at once.
sql::Select browsingQuery(const Plan& plan, const Join& join, EdgeTables& tables);

/// The distinct numbers of a column's nodes in the rows behind one row of a flat result.
sql::Select nodesBehind(const Plan& plan, const SqlProgram& program, std::int64_t row, ColumnId column);

} // namespace espalier::query
