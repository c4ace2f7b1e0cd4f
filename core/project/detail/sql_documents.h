#pragma once

#include "base/input_file.h"
#include "base/temporary_folder.h"
#include "query/tables/edge_store.h"

#include <list>

namespace espalier::detail {

/// The documents that a SqlSession asks, as XML files that can be read again and again.
class SqlDocuments {
public:
    /// One that is read only when a query runs.
    explicit SqlDocuments(const std::filesystem::path& document);
    /// One that `write` gives when it is first needed.
    explicit SqlDocuments(std::function<void(Sink&)> write);
    /// Any of them may be a pipe, or a stored document.
    SqlDocuments(const std::vector<std::filesystem::path>& files, const Monitor& monitor);

    /// As they stand, without writing a solution.
    [[nodiscard]] const std::vector<query::Document>& all() const { return m_documents; }
    const std::vector<query::Document>& readable();
    /// Without a `schema` it is the first document's own, or else one inferred from all.
    [[nodiscard]] schema::DocumentType type(const std::optional<std::filesystem::path>& schema,
                                            const xml::ReadOptions& access, const Monitor& monitor) const;

private:
    void addStored(const std::filesystem::path& file, const Monitor& monitor);
    [[nodiscard]] schema::SchemaPtr ownSchema(const xml::ReadOptions& access, const Monitor& monitor) const;

    std::vector<query::Document> m_documents;
    std::list<Spool> m_spools;
    std::optional<TemporaryFolder> m_folder;
    std::function<void(Sink&)> m_write;
};

} // namespace espalier::detail
