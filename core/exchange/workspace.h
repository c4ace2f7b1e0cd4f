#pragma once

#include "exchange/explain/lineage.h"
#include "schema/validator.h"

namespace espalier::exchange {

/// A working database with a source document in it, which is read again only if the file or the needs have changed.
class Workspace {
public:
    struct Input {
        std::filesystem::path document;
        schema::ReadingOptions options;
    };

    /// One that is `reusable` keeps the source's lines, and survives a cancelled statement.
    explicit Workspace(bool isReusable);

    /// The same layout as last time, if the schema is the same.
    std::shared_ptr<const storage::InlineLayout> layoutFor(const schema::DocumentType& type);
    /// Makes the tables hold at least the projection. The monitor gets the document's warnings either way.
    void load(const storage::Projection& projection, const Input& input, const Monitor& monitor);

    [[nodiscard]] sql::Database& database() { return m_database; }
    [[nodiscard]] const SourceLines& lines() const { return m_lines; }

private:
    using Version = std::tuple<std::filesystem::path, std::filesystem::file_time_type, std::uintmax_t, bool, bool>;

    void shred(const storage::Projection& projection, const Input& input, const Monitor& monitor);

    bool m_isReusable;
    sql::Database m_database;
    std::shared_ptr<const storage::InlineLayout> m_layout;
    std::optional<storage::Projection> m_stored;
    Version m_version;
    SourceLines m_lines;
    Diagnostics m_warnings;
};

} // namespace espalier::exchange
