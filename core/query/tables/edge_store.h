#pragma once

#include "query/tables/edge_tables.h"
#include "relational/database.h"
#include "schema/validator.h"
#include "storage/projection.h"
#include "xml/element_lines.h"

namespace espalier::query {

struct Document {
    std::filesystem::path file;
    std::string name;       ///< The value of "#file".
    bool isOriginal = true; ///< Whether its lines mean anything to the user.
};

/// Tells whether documents have changed.
using DocumentStamps = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;
DocumentStamps stampsOf(std::span<const Document> documents);
std::vector<std::string> namesOf(std::span<const Document> documents);

/// A working database with some documents in it: the columns of their inline tables that queries have needed, and the
/// edge tables that were made of those. The documents' elements are numbered through.
class EdgeStore {
public:
    /// One that is `reusable` keeps the document's lines, and survives a cancelled statement.
    EdgeStore(std::shared_ptr<const SchemaTree> tree, bool isReusable,
              EdgeTables::Form form = EdgeTables::Form::Inlined);

    [[nodiscard]] const std::shared_ptr<const SchemaTree>& tree() const { return m_tree; }
    [[nodiscard]] EdgeTables& tables() { return m_tables; }
    [[nodiscard]] sql::Database& database() { return m_database; }
    [[nodiscard]] const std::shared_ptr<const storage::InlineLayout>& layout();
    /// The columns that the next reading takes.
    [[nodiscard]] storage::Projection& projection();

    /// Drops the work tables of earlier queries, and gives the edge tables all that has been asked of them. It reads
    /// the documents only if they have changed, or for columns that are new. The monitor gets their warnings either
    /// way.
    void load(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor);
    std::size_t rowCount(NodeId holder);
    /// Reads the loaded document again for its lines, unless they were kept.
    void findLines(std::span<const Document> documents, const schema::ReadingOptions& options, const Monitor& monitor);
    /// Its file and its line, as far as they are known.
    [[nodiscard]] Span placeOf(std::int64_t element, std::span<const Document> documents) const;

private:
    void read(const storage::Projection& columns, bool keepsLines, std::span<const Document> documents,
              const schema::ReadingOptions& options, const Monitor& monitor);

    std::shared_ptr<const SchemaTree> m_tree;
    EdgeTables m_tables;
    bool m_isReusable;
    sql::Database m_database;
    std::shared_ptr<const storage::InlineLayout> m_layout; ///< Made on first use, like the projection.
    std::optional<storage::Projection> m_wanted;
    std::optional<storage::Projection> m_loaded;
    DocumentStamps m_stamps;
    std::map<NodeId, std::size_t> m_filledColumns; ///< How many each edge table had when it was filled.
    xml::ElementLines m_lines;
    std::vector<std::int64_t> m_roots; ///< The number of each document's, if the lines are known.
    Diagnostics m_warnings;
};

} // namespace espalier::query
