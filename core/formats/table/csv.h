#pragma once

#include "formats/table/table.h"

namespace espalier::formats {

/// The monitor must outlive it.
std::unique_ptr<TableFile> openCsv(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor);

/// The cell, after a ' if a spreadsheet would run it as a formula.
std::string withoutFormula(std::string cell);

/// It starts with the header. The monitor gets a note if cells were changed, and must outlive it.
std::unique_ptr<RowWriter> csvWriter(Sink& sink, const Columns& columns, const CsvStyle& style, const Writing& writing,
                                     const Monitor& monitor);

} // namespace espalier::formats
