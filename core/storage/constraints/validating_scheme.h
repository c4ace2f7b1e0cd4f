#pragma once

#include "storage/constraints/catalogue.h"
#include "storage/constraints/ledger_sql.h"
#include "storage/table_scheme.h"

namespace espalier::storage {

/// A place for a new element.
struct Anchor {
    enum class Side { Before, After, Into }; ///< Into is after all that the element holds.

    Address element;
    Side side = Side::Into;
};

/// A way to store the documents of one grammar in tables that can hold nothing else: Edge++ or LILO.
class ValidatingScheme : public TableScheme {
public:
    explicit ValidatingScheme(const schema::DocumentType& type) : m_grammar(type) {}

    [[nodiscard]] const Grammar& grammar() const { return m_grammar; }
    [[nodiscard]] std::string ddl() const override;
    [[nodiscard]] std::unique_ptr<schema::ValidHandler> loader(sql::Database& database) const override;
    /// The table that has a row for an element of this type, unless that is inlined.
    [[nodiscard]] virtual std::string tableOf(TypeIndex type) const = 0;

    /// Creates all tables.
    [[nodiscard]] virtual std::string tablesSql() const = 0;
    /// Creates the indexes and triggers, which a new file gets once its rows are in.
    [[nodiscard]] virtual std::string triggersSql() const = 0;
    /// The further triggers that grow in number with the schema.
    [[nodiscard]] virtual std::vector<Trigger> rowTriggers() const { return {}; }
    virtual void writeCatalogue(RowOutput& output) const = 0;
    /// Takes the root element.
    [[nodiscard]] virtual std::unique_ptr<TreeHandler> shredder(RowOutput& output) const = 0;

    // These issue the statements that a client would, and leave the verdict to the constraints. They throw a Failure
    // only if the tables have no way to even say the result.

    /// The type of the element that would hold one inserted there.
    [[nodiscard]] virtual TypeIndex parentType(RowOutput& output, const Anchor& anchor) const = 0;
    virtual void insert(RowOutput& output, const Anchor& anchor, const Fragment& fragment) const = 0;
    virtual void remove(RowOutput& output, Address element) const = 0;

private:
    Grammar m_grammar;
};

} // namespace espalier::storage
