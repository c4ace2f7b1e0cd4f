#pragma once

#include "query/front/query.h"
#include "xquery/xquery.h"

namespace espalier::query {

namespace xq = espalier::xquery;

/// A module under construction. Its prolog gets only the namespaces, functions and indexes that its body asks for.
class Prolog {
public:
    explicit Prolog(const Query& query);

    xq::Module module;

    /// Declares the function first, if it is one of Espalier's, whose names start with "local:".
    xq::Expr call(const std::string& function, xq::Exprs arguments);
    /// The step to a node's elements or attributes on an axis such as "self::", or from their owner.
    xq::Expr step(NodeId node, const std::string& axis = {});
    /// A name for a variable that no column has.
    std::string fresh(std::string_view wish) { return m_names.take(wish); }

    /// Maps from generate-id() to an element's position among its namesakes, and in the document.
    xq::Expr positions(NodeId node);
    xq::Expr documentOrder();

private:
    void declare(std::string_view function);
    xq::Expr index(const std::string& wish, const xq::Expr& entries, std::string comment);

    const SchemaTree& m_tree;
    sql::NamePool m_names{"row", "rows", "rank", "match"};
    std::map<std::string, std::string> m_indexes; ///< Variables, by the text of their definitions.
    bool m_mayHaveDefaultNamespace = false;
};

} // namespace espalier::query
