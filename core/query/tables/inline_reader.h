#pragma once

#include "query/tables/edge_tables.h"
#include "query/tables/homes.h"
#include "storage/projection.h"

namespace espalier::query {

/// In the shell: each piece of text, in the order of `follows` and `position`, with the `element` that holds it.
inline constexpr auto textPiecesTable = "hict$$text";

/// An element of the inline tables within one SELECT.
struct InlineElement {
    Home home;
    std::string alias; ///< Of its row.
};

/// Builds one SELECT on the inline tables, and asks the projection for all that it reads.
class InlineReader {
public:
    InlineReader(const EdgeTables& tables, storage::Projection& projection)
        : m_tree(tables.tree()), m_client(tables.client()), m_projection(projection), m_layout(projection.layout())
    {
    }

    sql::Select select;
    /// The elements whose value needs `textPiecesTable`.
    std::set<NodeId> gathered;

    /// Gives the SELECT a row for each element in the home. It needs only those under these `parents`, if there are
    /// any.
    InlineElement scan(const Home& home, const Homes& parents = {});
    /// The one child of an element that has this home, if there is any.
    InlineElement childOf(const InlineElement& parent, const Home& home);
    /// The element with this number, if it has this home.
    InlineElement numbered(const sql::Expr& number, const Home& home);
    /// Joins a table that is no inline one.
    sql::Source join(const std::string& table, const std::function<sql::Exprs(const sql::Source&)>& on);

    sql::Expr column(const InlineElement& element, storage::Field::Kind kind);
    sql::Expr number(const InlineElement& element) { return column(element, storage::Field::Kind::Node); }
    sql::Expr parentOf(const InlineElement& element);
    /// The value of a node of the tree, which is this element or one of its attributes.
    sql::Expr value(const InlineElement& element, NodeId node, bool marksNames = false);
    sql::Expr attribute(const InlineElement& element, const xml::Name& name, bool marksNames);

private:
    InlineElement open(const Home& home, bool isOptional);
    sql::Expr read(const InlineElement& element, const storage::Field& field);
    sql::Expr storedText(const InlineElement& element, NodeId node);

    const SchemaTree& m_tree;
    SqlClient m_client;
    storage::Projection& m_projection;
    const storage::InlineLayout& m_layout;
    sql::NamePool m_aliases;
};

} // namespace espalier::query
