#pragma once

#include "query/tables/edge_tables.h"
#include "relational/database.h"
#include "schema/validator.h"

namespace espalier::query {

struct Document {
    std::filesystem::path file;
    std::string name;       ///< The value of "#file".
    bool isOriginal = true; ///< Whether its lines mean anything to the user.
};

/// Where each element stands.
struct Lines {
    std::vector<int> ofElements{0};  ///< By their numbers.
    std::vector<std::int64_t> roots; ///< The number of each document's.
};

/// Streams the documents into the tables, which it makes anew. Their elements are numbered through.
void loadEdges(std::span<const Document> documents, const EdgeTables& tables, sql::Database& database, Lines* lines,
               const schema::ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::query
