#pragma once

#include "storage/projection.h"
#include "storage/stored_file.h"
#include "storage/table_scheme.h"

namespace espalier::storage {

/// A whole document in the tables of InlineLayout, with espalier_columns and espalier_markup beside them.
class InlineScheme : public TableScheme {
public:
    explicit InlineScheme(const schema::DocumentType& type);

    [[nodiscard]] const std::vector<TableInfo>& tables() const override { return m_tables; }
    [[nodiscard]] std::optional<Residence> locate(const SchemaPath& path) const override;
    /// InlDoc.
    [[nodiscard]] std::unique_ptr<schema::ValidHandler> loader(sql::Database& database) const override;

private:
    Projection m_everything;
    std::vector<TableInfo> m_tables;
};

/// PubRel: merges the tables by node number, reading each once.
void publishInline(StoredFile& file, xml::Handler& handler, const Monitor& monitor);

} // namespace espalier::storage
