#pragma once

#include "relational/database.h"
#include "storage/stored_file.h"
#include "xml/namespace_scope.h"

/// The table espalier_markup holds, in document order, all of a document that the inline tables do not.
namespace espalier::storage {

struct Markup {
    enum class Kind {
        // The parts of a start tag, which stand before the element's other markup.
        Prefix,    ///< The element's, in `name`, where it is not the usual one.
        Namespace, ///< A declaration that binds the prefix `name` to `uri`.
        /// One for each attribute of a tag that its columns would not give back as it was. Has a `value` only if no
        /// column holds it as it was spelled.
        Attribute,
        Default, ///< An attribute whose column the schema filled with `value`.

        Text, ///< Unless it is all that an element with a text column holds.
        Comment,
        Instruction,
        Doctype,
    };

    Kind kind = Kind::Text;
    std::int64_t element = 0; ///< The number of the element that holds it; 0 outside the root.
    std::int64_t after = 0;   ///< The number of the last element that starts before it.
    std::optional<std::string_view> value;
    std::optional<std::string_view> name;
    std::optional<std::string_view> uri;

    [[nodiscard]] bool isInStartTag() const { return kind <= Kind::Default; }
};

class MarkupWriter {
public:
    /// Creates the table.
    explicit MarkupWriter(sql::Database& database);

    void add(const Markup& markup);
    void flush() { m_rows.flush(); }

private:
    sql::RowWriter m_rows;
    std::vector<sql::Value> m_row;
};

class MarkupReader {
public:
    explicit MarkupReader(StoredFile& file);

    /// Nothing at the end. Its views last until advance().
    [[nodiscard]] const std::optional<Markup>& current() const { return m_current; }
    void advance();

private:
    StoredFile& m_file;
    sql::Cursor m_cursor;
    std::optional<Markup> m_current;
};

} // namespace espalier::storage
