#pragma once

#include "storage/constraints/validating_scheme.h"
#include "storage/lilo/shared_checks.h"

namespace espalier::storage {

/// LILO: a table for each type that is not inlined everywhere, with what Derivation has put in its rows.
class LiloScheme : public ValidatingScheme {
public:
    explicit LiloScheme(const schema::DocumentType& type, const Monitor& monitor = {});

    [[nodiscard]] const std::vector<TableInfo>& tables() const override { return m_tables; }
    [[nodiscard]] std::optional<Residence> locate(const SchemaPath& path) const override;
    [[nodiscard]] std::string tableOf(TypeIndex type) const override { return m_layout.tables.at(type).name; }
    [[nodiscard]] std::string tablesSql() const override;
    [[nodiscard]] std::string triggersSql() const override;
    [[nodiscard]] std::vector<Trigger> rowTriggers() const override;
    void writeCatalogue(RowOutput& output) const override;
    [[nodiscard]] std::unique_ptr<TreeHandler> shredder(RowOutput& output) const override;
    [[nodiscard]] TypeIndex parentType(RowOutput& output, const Anchor& anchor) const override;
    void insert(RowOutput& output, const Anchor& anchor, const Fragment& fragment) const override;
    void remove(RowOutput& output, Address element) const override;

    [[nodiscard]] const LiloLayout& layout() const { return m_layout; }

private:
    LiloLayout m_layout;
    SharedChecks m_sharedChecks;
    std::vector<TableInfo> m_tables; ///< Each after one whose rows can hold its rows.
};

std::unique_ptr<TreeReader> liloReader(StoredFile& file, const Monitor& monitor);
/// One row's element. The rows under it come as stubs, but for those of a type that this one also inlines.
Fragment readShallow(sql::Database& database, const LiloTable& table, std::int64_t node);

} // namespace espalier::storage
