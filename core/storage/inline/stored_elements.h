#pragma once

#include "storage/inline/column_map.h"

#include <queue>

namespace espalier::storage {

/// An element, as the row that holds it gives it.
struct StoredElement {
    using Row = std::vector<std::optional<std::string>>;

    std::int64_t node = 0;
    std::int64_t parent = 0;
    std::int64_t rowNode = 0; ///< The number of the element whose row holds it.
    std::size_t tableIndex = 0;
    const MappedTable* table = nullptr;
    const MappedMember* member = nullptr;
    std::shared_ptr<const Row> row;

    [[nodiscard]] const std::optional<std::string>& operator[](std::size_t column) const { return (*row)[column]; }
    /// Without a prefix.
    [[nodiscard]] xml::NameView name() const;
    /// What its text column holds.
    [[nodiscard]] std::optional<std::string_view> text() const;
};

/// The elements of all inline tables in document order. Holds one row of each table, and the rows that are begun.
class StoredElements {
public:
    explicit StoredElements(StoredFile& file);

    std::optional<StoredElement> next();
    [[nodiscard]] std::int64_t lastNode() const { return m_lastNode; }

private:
    struct Later {
        bool operator()(const StoredElement& a, const StoredElement& b) const { return a.node > b.node; }
    };

    void readRow(std::size_t index);

    const StoredFile& m_file;
    std::vector<MappedTable> m_tables;
    std::vector<sql::Cursor> m_cursors;
    std::priority_queue<StoredElement, std::vector<StoredElement>, Later> m_waiting;
    std::int64_t m_lastNode = 0;
};

} // namespace espalier::storage
