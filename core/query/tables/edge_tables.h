#pragma once

#include "query/tree/schema_tree.h"
#include "relational/name_pool.h"
#include "relational/sql.h"

namespace espalier::query {

/// One fact about the nodes of a column.
struct Field {
    enum class Kind {
        Node,
        Parent,
        Value,
        Position,
        Ancestor,
        Last, ///< The number of the last element within it.
        Root, ///< The number of its document's root.
        FileName,
    };

    NodeId node = 0;
    Kind kind = Kind::Node;
    NodeId ancestor = 0;

    auto operator<=>(const Field&) const = default;
};

/// The edge relations whose outer join is HICT, inlined, and cut down to the fields that some queries read.
///
/// They follow the schema tree and not the schema's graph, as the inline tables do, because a query tells apart what
/// those share: a name at two paths, the rounds of a group, and a nested element from one at the top. The root, a head
/// and a node that repeats have a table, and any other node lives in the row above it. `node` is an element's number in
/// document order; an attribute has that of its owner, and a group that of its first member. `parent` is the key of the
/// row above, and NULL for an element that recursion reached. Under elements that nest, the rows of a `//` are instead
/// those between the `node` and the `last` of one above.
class EdgeTables {
public:
    explicit EdgeTables(std::shared_ptr<const SchemaTree> tree) : m_tree(std::move(tree)) {}

    [[nodiscard]] const SchemaTree& tree() const { return *m_tree; }
    /// The node whose table holds this one.
    [[nodiscard]] NodeId holderOf(NodeId node) const;

    /// Asks for a field, and returns its column's name. A name stays the same for as long as this object lives.
    std::string want(const Field& field);
    [[nodiscard]] const std::string& nameOf(NodeId holder) const { return m_tables.at(holder).name; }

    struct Table {
        std::string name;
        std::map<Field, sql::Column> columns;
        sql::NamePool names{"node", "parent", "value", "position", "rowid", "oid", "_rowid_"};

        [[nodiscard]] sql::CreateTable definition() const;
    };
    [[nodiscard]] const std::map<NodeId, Table>& tables() const { return m_tables; }
    /// Grows whenever a new field is asked for.
    [[nodiscard]] std::size_t fieldCount() const { return m_fieldCount; }

private:
    [[nodiscard]] std::string wordFor(NodeId node, const sql::NamePool& taken) const;

    std::shared_ptr<const SchemaTree> m_tree;
    std::map<NodeId, Table> m_tables;
    sql::NamePool m_names{"json_each"};
    std::size_t m_fieldCount = 0;
};

} // namespace espalier::query
