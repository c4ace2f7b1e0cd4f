#pragma once

#include "base/table_info.h"
#include "xml/name.h"

#include <optional>
#include <vector>

namespace espalier::storage {

/// With the meanings as comments, which SQLite keeps for any client to show.
std::string createTable(const TableInfo& table);

/// A node of the schema tree.
struct NodePath {
    std::vector<xml::Name> elements; ///< From the root.
    std::optional<xml::Name> attribute;
};

} // namespace espalier::storage
