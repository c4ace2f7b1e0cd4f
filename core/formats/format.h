#pragma once

#include "base/output.h"
#include "schema/schema.h"

/// CSV, workbooks, JSON and SQLite as trees. A format gives a schema, reads a file as events, and writes one from
/// events, so nothing above this layer knows which format a document has.
namespace espalier::formats {

enum class Kind { Xml, Csv, Workbook, Json, JsonLines, Sqlite };

/// By its extension. Nothing for one that says nothing, as with standard input.
std::optional<Kind> kindOf(const std::filesystem::path& file);
std::string_view nameOf(Kind kind);

constexpr bool isTable(Kind kind)
{
    return kind == Kind::Csv || kind == Kind::Workbook;
}

/// What settles an ambiguous file. Each is worked out from the file where it is not set.
struct Settings {
    std::optional<char> separator;
    std::string encoding;
    int headerLine = 0;
    std::string sheet;
    /// Whether the project has a `copy`, which must not pass over a column or a key that the schema lacks.
    bool isCopied = false;

    bool operator==(const Settings&) const = default;
};

struct Writing {
    Kind kind = Kind::Xml;
    bool isExact = false; ///< Whether CSV keeps the cells that a spreadsheet would run.
    Span where;           ///< What a refusal points to.
};

class Format : public schema::DocumentReader {
public:
    /// That of the file which gave the schema.
    [[nodiscard]] virtual Kind kind() const = 0;
    /// Whether it can read and write files of that kind. Each can take XML.
    [[nodiscard]] virtual bool takes(Kind other) const = 0;
    /// For the events of a valid document, and any kind but XML. It throws a Failure at what the format cannot hold.
    /// The arguments must outlive it.
    [[nodiscard]] virtual std::unique_ptr<xml::Handler> writer(Sink& sink, const Writing& writing,
                                                               const Monitor& monitor) const = 0;

    /// The file's extension chooses its kind.
    void read(const schema::Schema& schema, const std::filesystem::path& file, xml::Handler& handler,
              const xml::ReadOptions& options, const Monitor& monitor) const final;

protected:
    /// For any kind that it takes but XML.
    virtual void readAs(Kind kind, const std::filesystem::path& file, xml::Handler& handler,
                        const xml::ReadOptions& options, const Monitor& monitor) const = 0;
};

/// Null for a schema that was not loaded through this layer, and for one with further sources.
const Format* formatOf(const schema::Schema& schema);
/// That of its own documents.
Kind kindOf(const schema::Schema& schema);

/// Refuses what the schema lacks if that could be lost in a copy, and else says once that no rule can read it.
void passOver(const Span& where, Text what, const Settings& settings, const xml::ReadOptions& options,
              const Monitor& monitor);

} // namespace espalier::formats
