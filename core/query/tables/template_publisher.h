#pragma once

#include "base/output.h"
#include "query/tables/sql_program.h"
#include "relational/database.h"

namespace espalier::query {

/// Writes the result of a SQL-X query whose program has run. It reads each block's table once, in step with the others.
void publishTemplate(const Query& query, const SqlProgram& program, sql::Database& database, Sink& sink);

} // namespace espalier::query
