#pragma once

#include "base/table_info.h"
#include "relational/database.h"
#include "schema/valid_events.h"

namespace espalier::storage {

// As espalier_format names the schemes.
inline constexpr std::string_view inlineScheme = "inline";
inline constexpr std::string_view edgeScheme = "edge";
inline constexpr std::string_view liloScheme = "lilo";

/// With the meanings as comments, which SQLite keeps for any client to show.
std::string createTables(const std::vector<TableInfo>& tables);

/// A way to store the documents of one schema and root in tables.
class TableScheme {
public:
    virtual ~TableScheme() = default;

    /// Without the bookkeeping.
    [[nodiscard]] virtual const std::vector<TableInfo>& tables() const = 0;
    [[nodiscard]] virtual std::optional<Residence> locate(const SchemaPath& path) const = 0;
    /// Creates the tables, and whatever keeps them valid.
    [[nodiscard]] virtual std::string ddl() const { return createTables(tables()); }
    /// Makes the tables in a new file, and returns what fills them with a document.
    [[nodiscard]] virtual std::unique_ptr<schema::ValidHandler> loader(sql::Database& database) const = 0;
};

} // namespace espalier::storage
