#pragma once

#include "query/tables/edge_loader.h"

namespace espalier::query {

/// A working database with a document's edge tables in it.
class EdgeStore {
public:
    /// One that is `reusable` keeps the document's lines, and survives a cancelled statement.
    EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable);

    [[nodiscard]] EdgeTables& tables() { return m_tables; }
    [[nodiscard]] sql::Database& database() { return m_database; }

    /// Drops the work tables of earlier queries, and reads the document unless the edge tables hold all that has been
    /// asked of them. The monitor gets the document's warnings either way.
    void load(const std::filesystem::path& document, const schema::ReadingOptions& options, const Monitor& monitor);
    std::size_t rowCount(NodeId holder);
    /// Reads the loaded document again for its lines, unless they were kept.
    void findLines(const std::filesystem::path& document, const schema::ReadingOptions& options,
                   const Monitor& monitor);
    /// 0 if it is not known.
    [[nodiscard]] int lineOf(std::int64_t element) const;

private:
    using Version = std::tuple<std::size_t, std::filesystem::file_time_type, std::uintmax_t>;

    std::shared_ptr<const SchemaTree> m_tree;
    EdgeTables m_tables;
    bool m_isReusable;
    sql::Database m_database;
    std::optional<Version> m_loaded;
    std::vector<int> m_lines;
    Diagnostics m_warnings;
};

} // namespace espalier::query
