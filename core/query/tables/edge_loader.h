#pragma once

#include "query/tables/edge_tables.h"
#include "relational/database.h"
#include "schema/validator.h"

namespace espalier::query {

/// Streams a document into the tables, which it makes anew. If there are `lines`, they get the line of each element,
/// at its number.
void loadEdges(const std::filesystem::path& document, const EdgeTables& tables, sql::Database& database,
               std::vector<int>* lines, const schema::ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::query
