#pragma once

#include "query/tables/edge_loader.h"

namespace espalier::query {

/// Tells whether documents have changed.
using DocumentStamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;
DocumentStamps stampsOf(std::span<const Document> documents);

/// A working database with the edge tables of some documents in it.
class EdgeStore {
public:
    /// One that is `reusable` keeps the document's lines, and survives a cancelled statement.
    EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable);

    [[nodiscard]] const std::shared_ptr<const SchemaTree>& tree() const { return m_tree; }
    [[nodiscard]] EdgeTables& tables() { return m_tables; }
    [[nodiscard]] sql::Database& database() { return m_database; }

    /// Drops the work tables of earlier queries, and reads the document unless the edge tables hold all that has been
    /// asked of them. The monitor gets the document's warnings either way.
    void load(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor);
    std::size_t rowCount(NodeId holder);
    /// Reads the loaded document again for its lines, unless they were kept.
    void findLines(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor);
    /// Its file and its line, as far as they are known.
    [[nodiscard]] Span placeOf(std::int64_t element, std::span<const Document> documents) const;

private:
    using Version = std::pair<std::size_t, DocumentStamps>;

    std::shared_ptr<const SchemaTree> m_tree;
    EdgeTables m_tables;
    bool m_isReusable;
    sql::Database m_database;
    std::optional<Version> m_loaded;
    Lines m_lines;
    Diagnostics m_warnings;
};

} // namespace espalier::query
