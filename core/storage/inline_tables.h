#pragma once

#include "storage/inline_layout.h"
#include "storage/table_map.h"

namespace espalier::storage {

/// Describes the tables that `shred` makes under the inline scheme.
class InlineTables {
public:
    explicit InlineTables(const schema::DocumentType& type);

    [[nodiscard]] const std::vector<TableInfo>& tables() const { return m_tables; }
    [[nodiscard]] std::optional<Residence> locate(const NodePath& path) const;

private:
    std::shared_ptr<const InlineLayout> m_layout;
    std::vector<TableInfo> m_tables;
};

} // namespace espalier::storage
