#pragma once

#include "relational/sql.h"
#include "storage/inline_layout.h"

#include <set>

namespace espalier::storage {

/// One fact about the elements of a member, which a column can hold.
struct Field {
    enum class Kind {
        Node,
        Parent,
        Tag,
        Namespace,
        Text,     ///< All the text under it. NULL if it is nil.
        Last,     ///< The number of its last descendant, or its own.
        Sibling,  ///< Its position among all its parent's elements.
        Position, ///< Its position among those of its name.
        Attribute,
        ParentRow,  ///< The row that holds its parent, if that is in the table `above`.
        OwnText,    ///< Its own pieces of text, with the unit separator U+001F between them. NULL if it has none.
        TextBefore, ///< The text between it and the tag before it. NULL if there is none.
        TextAtEnd,  ///< The text after its last child.
    };

    MemberId member = 0;
    Kind kind = Kind::Node;
    /// Of an attribute. Without a namespace, any will do.
    std::string local;
    std::optional<std::string> uri;
    bool marksNames = false; ///< Of Text or an Attribute: whether each QName in it is marked with its namespace.
    TableId above = 0;

    auto operator<=>(const Field&) const = default;
};

/// The part of a layout that some statements read. A run stores nothing else.
class Projection {
public:
    /// The text of mixed content repeats that of the elements in it, once for each level of them.
    enum class MixedText { Kept, LeftOut };

    explicit Projection(std::shared_ptr<const InlineLayout> layout) : m_layout(std::move(layout)) {}

    [[nodiscard]] const InlineLayout& layout() const { return *m_layout; }

    /// Asks for a field, and returns its column's name.
    std::string want(const Field& field);
    /// Asks for the rows of a member's table that are children of `parent`, or of anything.
    void wantRows(MemberId member, std::optional<MemberId> parent = std::nullopt);
    /// Asks for every column that a run may read, but for two kinds that only a run's own rules can ask for: attributes
    /// that a wildcard lets in, and the text under an element that holds none itself, which for the root is all there
    /// is.
    void wantEverything(MixedText mixedText);
    /// Ties each row to the one that holds its parent. That takes no further column where `parent` is always the key of
    /// one table.
    void wantForeignKeys();
    void add(const Projection& other);

    [[nodiscard]] bool covers(const Projection& other) const;
    [[nodiscard]] bool hasRows(TableId table, MemberId parent) const { return m_rows.contains({table, parent}); }
    /// For each table in use, its fields.
    [[nodiscard]] std::map<TableId, std::vector<Field>> fieldsByTable() const;
    [[nodiscard]] sql::Column columnOf(const Field& field) const;
    /// What the field's column holds, such as "book/@title".
    [[nodiscard]] std::string describe(const Field& field) const;
    [[nodiscard]] std::vector<sql::CreateTable> tables() const;

private:
    std::shared_ptr<const InlineLayout> m_layout;
    std::set<Field> m_fields;
    std::set<std::pair<TableId, MemberId>> m_rows;
    std::map<TableId, TableId> m_parentTables; ///< Of those whose `parent` is a foreign key.
};

} // namespace espalier::storage
