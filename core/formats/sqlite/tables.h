#pragma once

#include "relational/database.h"
#include "schema/schema.h"

namespace espalier::formats::sqlite {

struct TableColumn {
    enum class Type { Text, Integer, Decimal, Real, Blob };

    std::string label;
    std::string name; ///< Of its elements.
    Type type = Type::Text;
    bool isRequired = false;
    bool isComputed = false;
};

struct ForeignKey {
    std::vector<std::string> columns;
    std::string table;
    std::vector<std::string> referred; ///< None for that table's primary key.
};

struct Table {
    std::string label;
    std::string name; ///< Of its rows' elements.
    std::vector<TableColumn> columns;
    std::vector<std::string> primaryKey;
    std::vector<std::vector<std::string>> uniqueKeys;
    std::vector<ForeignKey> foreignKeys;

    /// Letter case does not count.
    [[nodiscard]] const TableColumn* find(std::string_view column) const;
};

/// In the order in which they were made.
std::vector<Table> tablesIn(sql::Database& database);

/// /db/TABLE/COLUMN, with the keys and the foreign keys as constraints of the root.
schema::Schema schemaOf(const std::vector<Table>& tables, const std::filesystem::path& file);

} // namespace espalier::formats::sqlite
