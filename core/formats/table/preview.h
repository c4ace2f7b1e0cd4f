#pragma once

#include "formats/table/table.h"

namespace espalier::formats {

/// The first rows of a sample as they will be read, and what was taken for granted to read them so.
struct TablePreview {
    Settings settings;
    std::vector<std::string> sheets;
    Columns columns;
    std::vector<std::vector<std::string>> rows;
    std::optional<Diagnostic> problem; ///< Such as two sheets that could be meant.
};

TablePreview previewOf(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor);

/// From "date: date, amount: number, note". The types are text, number, date, dateTime and boolean, and a semicolon or
/// a tab can part the columns too.
Columns columnsTyped(std::string_view list);
/// A sample for a target. That of a workbook has one row, which shows the types.
void writeSample(const Columns& columns, Kind kind, Sink& sink);

} // namespace espalier::formats
