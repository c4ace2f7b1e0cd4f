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
        Names,      ///< Its value, with each QName marked with its namespace.
        TypeName,   ///< Its xsi:type, marked in the same way.
        TextBefore, ///< In mixed content: the text between it and the tag before it.
        TextAtEnd,  ///< The text after its last child.
    };

    NodeId node = 0;
    Kind kind = Kind::Node;
    NodeId ancestor = 0;

    auto operator<=>(const Field&) const = default;
};

/// Who runs some SQL.
enum class SqlClient {
    Espalier, ///< On the columns that it has read for the query, and with its own functions.
    Shell,    ///< The sqlite3 shell, on what `shred --scheme inline` made.
};

/// The edge relations whose outer join is HICT, cut down to the fields that some queries read. EdgeDerivation fills
/// them from the inline tables.
///
/// They follow the schema tree and not the schema's graph, as the inline tables do, because a query tells apart what
/// those share: a name at two paths, the rounds of a group, and a nested element from one at the top. `node` is an
/// element's number in document order; an attribute has that of its owner, and a group that of its first member.
/// `parent` is the `node` of what is above, and NULL for an element that recursion reached. Under elements that nest,
/// the rows of a `//` are instead those between the `node` and the `last` of one above.
class EdgeTables {
public:
    enum class Form {
        Inlined, ///< The root, a head and a node that repeats have a table. Any other node lives in the row above it.
        Binary,  ///< As in the paper, each element has a table. Groups are looked through.
    };

    explicit EdgeTables(std::shared_ptr<const SchemaTree> tree, SqlClient client = SqlClient::Espalier,
                        Form form = Form::Inlined)
        : m_tree(std::move(tree)), m_client(client), m_form(form)
    {
    }

    [[nodiscard]] const SchemaTree& tree() const { return *m_tree; }
    [[nodiscard]] SqlClient client() const { return m_client; }
    /// The node whose table holds this one.
    [[nodiscard]] NodeId holderOf(NodeId node) const;
    /// The node that its `parent` refers to.
    [[nodiscard]] NodeId above(NodeId node) const;

    /// Asks for a field, and returns its column's name. A name stays the same for as long as this object lives.
    std::string want(const Field& field);
    [[nodiscard]] std::string nameOf(NodeId holder) const { return m_tables.at(holder).name(); }

    struct Table {
        std::string word; ///< What statements call it.
        std::map<Field, sql::Column> columns;
        sql::NamePool names =
            sql::NamePool::forResults({"node", "parent", "value", "position", "rowid", "oid", "_rowid_"});

        [[nodiscard]] std::string name() const { return "hict$" + word; }
        [[nodiscard]] sql::CreateTable definition() const;
    };
    [[nodiscard]] const std::map<NodeId, Table>& tables() const { return m_tables; }

private:
    [[nodiscard]] std::string wordFor(NodeId node, const sql::NamePool& taken) const;

    std::shared_ptr<const SchemaTree> m_tree;
    SqlClient m_client;
    Form m_form;
    std::map<NodeId, Table> m_tables;
    sql::NamePool m_names;
};

} // namespace espalier::query
