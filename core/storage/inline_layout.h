#pragma once

#include "schema/shape.h"

/// Documents in tables.
namespace espalier::storage {

using TableId = std::size_t;
using MemberId = std::size_t;

/// An element's place in a table: the one whose occurrences are the rows, or one that is inlined in its parent's row.
struct Member {
    TableId table = 0;
    std::optional<MemberId> holder;                         ///< The member that it is inlined in.
    schema::ElementId element = schema::Schema::anyElement; ///< Of a shared table: the first that uses it.
    std::vector<MemberId> children;                         ///< For each child in the element's Shape.
    /// Whether a document has at most one element here.
    bool isUnique = false;
    std::string nodeColumn;
    std::string textColumn;
    std::vector<std::string> attributeColumns; ///< For each attribute in the element's Shape.
};

/// Each row has the columns `node`, the element's number in document order, and `parent`, that of the element above
/// it, which is 0 for the root.
struct Table {
    std::string name;
    std::vector<MemberId> members; ///< The first is the rows' own, and each stands after its holder.
    /// Whether the rows have several names, and so the columns `tag` and `tag$namespace`.
    bool hasTags = false;
    /// The members whose children the rows can be.
    std::vector<MemberId> parents;
};

/// The inlining of a schema: InlSchema, extended to choice, text and recursion.
///
/// An element that occurs at most once in its parent lives in the parent's row. One that repeats, is recursive, or is
/// wide and used in several places has a table, which all those places share; unfolding a real schema by path would
/// take exponentially many. What wildcards let in goes to one table for all names.
class InlineLayout {
public:
    static constexpr MemberId root = 0;

    explicit InlineLayout(schema::DocumentType type);

    [[nodiscard]] const schema::DocumentType& documentType() const { return m_type; }
    [[nodiscard]] const std::vector<Table>& tables() const { return m_tables; }
    [[nodiscard]] const std::vector<Member>& members() const { return m_members; }
    [[nodiscard]] const Member& operator[](MemberId member) const { return m_members[member]; }
    [[nodiscard]] const Table& tableOf(MemberId member) const { return m_tables[m_members[member].table]; }
    [[nodiscard]] const schema::Shape& shapeOf(MemberId member) const
    {
        return m_type.shapes->of(m_members[member].element);
    }
    /// The path from the row's element: "book/author/name".
    [[nodiscard]] std::string pathOf(MemberId member) const;

private:
    class Builder;

    schema::DocumentType m_type;
    std::vector<Table> m_tables;
    std::vector<Member> m_members;
};

/// Its place in Shape::attributes and Member::attributeColumns.
std::optional<std::size_t> attributeIndex(const schema::Shape& shape, std::string_view uri, std::string_view local);

} // namespace espalier::storage
