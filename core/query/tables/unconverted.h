#pragma once

#include "query/tables/sql_program.h"
#include "relational/database.h"

namespace espalier::query {

/// Runs the checks of a program whose steps have run. `locate` gives an element's place by its number, if it has one.
std::vector<Finding> unconvertedIn(const StatementPlan& statement, const SqlProgram& program, const QueryText& source,
                                   sql::Database& database, const std::function<Span(std::int64_t)>& locate);

} // namespace espalier::query
