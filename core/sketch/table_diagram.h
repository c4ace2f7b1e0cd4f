#pragma once

#include "base/diagnostic.h"
#include "base/diagram.h"
#include "base/table_info.h"

#include <functional>

namespace espalier::sketch {

/// Tables as boxes, and foreign keys as arrows. Of very many tables it shows those nearest to `focus`, or to the first.
/// What `step` of LILO added is accented.
diagram::Diagram diagramOfTables(const std::vector<TableInfo>& tables, std::string_view focus = {},
                                 std::size_t step = 0,
                                 const std::function<std::string(const Text&)>& translate = &Text::str);
/// The id that such a diagram has for a table, or for one of its columns.
std::string tableId(std::string_view table, std::string_view column = {});
/// The table and the column of such an id.
std::pair<std::string, std::string> fromTableId(std::string_view id);

} // namespace espalier::sketch
