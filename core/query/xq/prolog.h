#pragma once

#include "query/plan/checks.h"
#include "xquery/xquery.h"

namespace espalier::query {

namespace xq = espalier::xquery;

/// A module under construction. Its prolog gets only the namespaces and variables that its body asks for.
class Prolog {
public:
    explicit Prolog(const CheckedPlan& plan);

    xq::Module module;

    /// A global variable with this value. Equal values share one.
    xq::Expr global(const std::string& wish, const xq::Expr& value, std::string comment = {});
    /// The step to a node's elements or attributes on an axis such as "self::", or from their owner.
    xq::Expr step(NodeId node, const std::string& axis = {});
    /// A name for a variable that no column has.
    std::string fresh(std::string_view wish) { return m_names.take(wish); }

    /// Maps from generate-id() to an element's position among its namesakes, and in the document.
    xq::Expr positions(NodeId node);
    xq::Expr documentOrder();

private:
    const SchemaTree& m_tree;
    sql::NamePool m_names{"row", "rows", "rank", "match"};
    std::map<std::string, std::string> m_globals; ///< Variables, by the text of their definitions.
    bool m_mayHaveDefaultNamespace = false;
};

} // namespace espalier::query
