#include "formats/format.h"

#include "base/text_tools.h"
#include "schema/violations.h"

#include <array>

namespace espalier::formats {

std::optional<Kind> kindOf(const std::filesystem::path& file)
{
    static const std::map<std::string, Kind> kinds{
        {".xml", Kind::Xml},          {".csv", Kind::Csv},       {".tsv", Kind::Csv},
        {".xlsx", Kind::Workbook},    {".xlsm", Kind::Workbook}, {".xls", Kind::Workbook},
        {".json", Kind::Json},        {".geojson", Kind::Json},  {".jsonl", Kind::JsonLines},
        {".ndjson", Kind::JsonLines}, {".sqlite", Kind::Sqlite}, {".sqlite3", Kind::Sqlite},
        {".db", Kind::Sqlite}};
    const bool isZipped = asciiLowered(file.extension().string()) == ".gz";
    const auto found = kinds.find(asciiLowered((isZipped ? file.stem() : file).extension().string()));
    return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

std::string_view nameOf(Kind kind)
{
    return std::array{"XML", "CSV", "xlsx", "JSON", "JSON Lines", "SQLite"}.at(static_cast<std::size_t>(kind));
}

void Format::read(const schema::Schema& schema, const std::filesystem::path& file, xml::Handler& handler,
                  const xml::ReadOptions& options, const Monitor& monitor) const
{
    const Kind own = kindOf(file).value_or(kind());
    if (own == Kind::Xml)
        return xml::read(file, handler, options, monitor);
    if (!takes(own)) {
        throw Failure(error("wrong-format", {file.string()},
                            text("this is %1, and %2 does not describe such a file", nameOf(own), schema.title()),
                            text("name a file like this one as the source")));
    }
    readAs(own, file, handler, options, monitor);
}

const Format* formatOf(const schema::Schema& schema)
{
    return dynamic_cast<const Format*>(schema.reader.get());
}

Kind kindOf(const schema::Schema& schema)
{
    const Format* format = formatOf(schema);
    return format ? format->kind() : Kind::Xml;
}

void passOver(const Span& where, Text what, const Settings& settings, const xml::ReadOptions& options,
              const Monitor& monitor)
{
    if (settings.isCopied && !options.lenient) {
        throw Failure(error(schema::invalidDocument, where, std::move(what),
                            text("a copy would lose it; add it to the source's sample, or skip it with --lenient")));
    }
    monitor.report(note("not-in-schema", where, std::move(what), text("no rule can read it")));
}

} // namespace espalier::formats
