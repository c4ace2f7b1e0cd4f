#pragma once

#include "formats/table/table.h"

namespace espalier::formats {

/// The monitor must outlive it.
std::unique_ptr<TableFile> openWorkbook(const std::filesystem::path& file, const Settings& settings,
                                        const Monitor& monitor);

/// One sheet that starts with the header. A cell is text unless its column has another type that holds it exactly, and
/// is never a formula. Nothing reaches the sink before the end.
std::unique_ptr<RowWriter> workbookWriter(Sink& sink, const Columns& columns, const std::string& sheet,
                                          const Span& where);

} // namespace espalier::formats
