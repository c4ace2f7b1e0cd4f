#pragma once

#include "storage/constraints/catalogue.h"
#include "storage/lilo/derivation/layout.h"

namespace espalier::storage {

/// Reads elements out of LILO's tables, as espalier_part describes them. Recurses as deeply as the document nests.
class LiloReader {
public:
    LiloReader(StoredTables& tables, TreeHandler& handler, const Monitor& monitor);

    void readDocument();
    /// The rows under it come as stubs, but for those of a type that this one also inlines.
    void readShallow(TypeIndex type, std::int64_t node);

private:
    struct Table {
        LiloTable layout;
        std::optional<sql::Cursor> row;
    };

    struct Row {
        const LiloTable& table;
        std::int64_t node = 0;
        std::vector<std::optional<std::string>> values;
        std::map<std::size_t, std::vector<Trivium>> trivia;
    };

    Table& tableOf(TypeIndex type);
    void readParts(LiloTable& table);
    void readRow(TypeIndex type, std::int64_t node, std::int64_t parent);
    void readList(std::int64_t parent, const std::string& list);
    void readPart(Row& row, PartId id);
    void readElement(Row& row, PartId id, const std::string& label);

    StoredTables& m_tables;
    TreeHandler& m_handler;
    const Monitor& m_monitor;
    std::map<TypeIndex, Table> m_layout;
    std::optional<sql::Cursor> m_otherAttributes;
    std::deque<sql::Cursor> m_lists; ///< One for each level of rows.
    std::size_t m_level = 0;
    std::size_t m_depth = 0;
    const LiloTable* m_shallowTop = nullptr;
};

} // namespace espalier::storage
