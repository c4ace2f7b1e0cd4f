#pragma once

#include "storage/constraints/validating_scheme.h"

namespace espalier::storage {

/// Edge++: the same seven tables for every schema. Each type's content model is an automaton in `transition`.
class EdgeScheme : public ValidatingScheme {
public:
    using ValidatingScheme::ValidatingScheme;

    [[nodiscard]] const std::vector<TableInfo>& tables() const override { return edgeTables(); }
    [[nodiscard]] std::optional<Residence> locate(const SchemaPath& path) const override;
    [[nodiscard]] std::string tableOf(TypeIndex /*type*/) const override { return "edge"; }
    [[nodiscard]] std::string tablesSql() const override;
    [[nodiscard]] std::string triggersSql() const override;
    void writeCatalogue(RowOutput& output) const override;
    [[nodiscard]] std::unique_ptr<TreeHandler> shredder(RowOutput& output) const override;
    [[nodiscard]] TypeIndex parentType(RowOutput& output, const Anchor& anchor) const override;
    void insert(RowOutput& output, const Anchor& anchor, const Fragment& fragment) const override;
    void remove(RowOutput& output, Address element) const override;

    static const std::vector<TableInfo>& edgeTables();
    /// Null for a type that holds no elements.
    [[nodiscard]] const ChildList* listOf(TypeIndex type, const Monitor& monitor = {}) const;

private:
    mutable std::unordered_map<TypeIndex, ChildList> m_lists; ///< Made on first use.
};

std::unique_ptr<TreeReader> edgeReader(StoredFile& file, const Monitor& monitor);

} // namespace espalier::storage
