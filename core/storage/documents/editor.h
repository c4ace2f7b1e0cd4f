#pragma once

#include "storage/constraints/validating_scheme.h"

namespace espalier::storage {

/// Changes a stored document as any client could, one transaction at a time. A change that the database refuses is
/// undone whole, and thrown as a Failure with the code "refused-change" and the rules that it would break.
class Editor {
public:
    /// Takes each row of a statement that gives some. Before the first, it is called without one.
    using RowHandler = std::function<void(const sql::Cursor& statement, bool isRow)>;

    /// `scheme` is the one that the file was made with. The inline scheme allows only execute().
    Editor(const TableScheme& scheme, sql::Database& database);

    /// Reads one element, whose names are in the grammar's home namespace unless they say otherwise.
    Fragment parse(const Anchor& anchor, std::string_view xml);
    void insert(const Anchor& anchor, const Fragment& fragment);
    void remove(Address element);
    /// Runs statements that read or change rows, as one transaction.
    void execute(std::string_view script, const RowHandler& handler = {});

private:
    void transact(const std::function<void()>& change);
    [[nodiscard]] std::string explain(const std::string& message) const;
    [[nodiscard]] const ValidatingScheme& scheme() const;

    const ValidatingScheme* m_scheme; ///< Null for the inline scheme.
    sql::Database& m_database;
    std::optional<RowOutput> m_output;
};

} // namespace espalier::storage
