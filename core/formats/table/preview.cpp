#include "formats/table/preview.h"

#include "base/text_tools.h"
#include "formats/table/csv.h"
#include "formats/table/table_format.h"
#include "formats/table/workbook.h"

#include <array>

namespace espalier::formats {

TablePreview previewOf(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor)
{
    TablePreview preview{settings};
    try {
        const Kind kind = kindOf(file).value_or(Kind::Csv);
        for (const Reading& sheet :
             kind == Kind::Workbook ? openTable(kind, file, {}, monitor)->readings() : std::vector<Reading>())
            preview.sheets.push_back(sheet.name);
        const std::unique_ptr<TableFile> table = openTable(kind, file, settings, monitor);
        const Header header = headerOfSample(*table, settings);
        preview.settings.headerLine = header.line();
        if (const std::optional<CsvStyle> style = table->style(header.reading)) {
            preview.settings.separator = style->separator;
            preview.settings.encoding = style->encoding;
        } else {
            preview.settings.sheet = header.reading.name;
        }
        preview.columns = columnsUnder(header);
        for (const Reading::Row& row : std::span(header.reading.head).subspan(header.row + 1))
            preview.rows.emplace_back(row.cells).resize(preview.columns.size());
        if (header.reading.failure)
            throw Failure(*header.reading.failure);
    } catch (const Failure& failure) {
        preview.problem = failure.diagnostics().front();
    }
    return preview;
}

Columns columnsTyped(std::string_view list)
{
    // In the order of CellType.
    constexpr std::array<std::string_view, 5> types{"text", "number", "date", "datetime", "boolean"};
    const std::size_t other = list.find_first_of("\t;");
    Columns columns;
    for (const std::string_view entry : split(list, other == std::string_view::npos ? ',' : list[other])) {
        const std::size_t colon = std::min(entry.rfind(':'), entry.size());
        const auto* type =
            std::ranges::find(types, asciiLowered(trimmed(entry.substr(std::min(colon + 1, entry.size())))));
        if (!isBlank(entry)) {
            columns.push_back(
                {.label = std::string(trimmed(type == types.end() ? entry : entry.substr(0, colon))),
                 .type = type == types.end() ? CellType::Text : static_cast<CellType>(type - types.begin())});
        }
    }
    return columns;
}

void writeSample(const Columns& columns, Kind kind, Sink& sink)
{
    const Monitor nobody;
    if (kind == Kind::Csv)
        return csvWriter(sink, columns, {.hasByteOrderMark = true}, {.isExact = true}, nobody)->finish();
    constexpr std::array examples{"text", "0.00", "2000-01-31", "2000-01-31T12:00:00", "true"};
    std::vector<std::string> row;
    row.reserve(columns.size());
    for (const Column& column : columns)
        row.emplace_back(examples.at(static_cast<std::size_t>(column.type)));
    const std::unique_ptr<RowWriter> writer = workbookWriter(sink, columns, {}, {});
    writer->add(row);
    writer->finish();
}

} // namespace espalier::formats
