#pragma once

#include "query/plan/checks.h"
#include "xquery/xquery.h"

namespace espalier::query {

namespace xq = espalier::xquery;

struct NamedFile {
    std::string name; ///< The value of "#file".
    std::string uri;
};

/// A module under construction. Its prolog gets only the namespaces and variables that its body asks for.
class Prolog {
public:
    /// One file is the context item, and several are read by their URIs.
    Prolog(const StatementPlan& statement, std::vector<NamedFile> files);

    xq::Module module;

    /// A global variable with this value. Equal values share one.
    xq::Expr global(const std::string& wish, const xq::Expr& value, std::string comment = {});
    /// The step to a node's elements or attributes on an axis such as "self::", or from their owner.
    xq::Expr step(NodeId node, const std::string& axis = {});
    /// The step from the node above, on the node's own axis.
    xq::Expr stepTo(NodeId node);
    /// A name for a variable that no column has.
    std::string fresh(std::string_view wish) { return m_names.take(wish); }

    /// The document nodes.
    xq::Expr documents();
    /// The name of the file whose document node is the context item.
    xq::Expr fileName();
    /// The variables that hold the rows of a subquery, and the one row of it at hand.
    [[nodiscard]] const std::string& rowsOfSubquery(std::size_t number) const { return m_subqueries[number].first; }
    [[nodiscard]] const std::string& rowOfSubquery(std::size_t number) const { return m_subqueries[number].second; }

    /// Maps from generate-id() to an element's position among its namesakes, and in the document.
    xq::Expr positions(NodeId node);
    xq::Expr documentOrder();

private:
    const SchemaTree& m_tree;
    std::vector<NamedFile> m_files;
    std::vector<std::pair<std::string, std::string>> m_subqueries;
    sql::NamePool m_names{"row", "rows", "rank", "match"};
    std::map<std::string, std::string> m_globals; ///< Variables, by the text of their definitions.
    bool m_mayHaveDefaultNamespace = false;
};

} // namespace espalier::query
