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
        std::size_t sampleSize = 0; ///< As in RunOptions.
        std::string stampOfOthers;  ///< Changes with any other document that goes into the source.
    };

    /// It changes with the file, and with how that is read.
    using Version = std::tuple<std::filesystem::path, std::filesystem::file_time_type, std::uintmax_t, bool, bool,
                               std::size_t, xml::Given, std::string>;
    static Version versionOf(const Input& input);

    enum class Use {
        Once,
        Explaining, ///< It keeps the source's lines.
        Editing,    ///< It also survives a cancelled statement, and stores what the next edit may read.
    };

    /// If there is a `server`, the source goes there.
    explicit Workspace(Use use, sql::Engine* server = nullptr);

    /// The same layout as last time, if the schema is the same.
    std::shared_ptr<const storage::InlineLayout> layoutFor(const schema::DocumentType& type);
    /// Makes the tables hold at least the projection. The monitor gets the document's warnings either way.
    void load(const storage::Projection& projection, const Input& input, const Monitor& monitor);

    /// The same for the document that was last loaded, without its warnings.
    void extend(const storage::Projection& projection, const Monitor& monitor);
    [[nodiscard]] const storage::Projection& stored() const { return m_stored.value(); }

    [[nodiscard]] sql::Database& database() { return m_database; }
    /// Whether a part of the document was left out.
    [[nodiscard]] bool holdsSample() const { return m_holdsSample; }
    [[nodiscard]] const SourceLines& lines() const { return m_lines; }
    /// Where an element of the source stands. If the lines were not kept, the document is read again for them.
    Span locate(std::int64_t element, const Monitor& monitor);
    /// Reads the document again, and gives each of these elements its path.
    void findPaths(std::map<std::int64_t, std::string>& paths, const Monitor& monitor) const;

private:
    void shred(const storage::Projection& projection, const Input& input, const Monitor& monitor);

    Use m_use;
    sql::Engine* m_server;
    sql::Database m_database;
    std::shared_ptr<const storage::InlineLayout> m_layout;
    std::optional<storage::Projection> m_stored;
    Input m_input;
    Version m_version;
    SourceLines m_lines;
    Diagnostics m_warnings;
    bool m_holdsSample = false;
};

} // namespace espalier::exchange
