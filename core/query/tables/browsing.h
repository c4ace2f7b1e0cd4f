#pragma once

#include "query/tables/edge_tables.h"
#include "relational/database.h"

namespace espalier::query {

/// A tableau as a table to look at: values where nodes compare by value, and the numbers of the other elements.
class Browsing {
public:
    /// With one node it is the part of HICT under that; with a reference and an element it is their LICT.
    Browsing(const std::shared_ptr<const SchemaTree>& tree, const std::vector<NodeId>& tableau, bool hasSeveralFiles,
             EdgeTables& tables);

    std::vector<std::string> headers;
    sql::CreateTable table{"query$tableau"}; ///< Its key, then a column for each header.

    /// Makes the table, and returns how many rows it got. A whole tableau can be far larger than its document.
    std::size_t fill(sql::Database& database, std::size_t mostRows) const;

private:
    std::vector<sql::Select> m_queries;
};

} // namespace espalier::query
