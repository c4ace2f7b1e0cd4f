#pragma once

#include "query/xq/prolog.h"
#include "xquery/runtime.h"

namespace espalier::query {

/// The printer's tag for a column is never 0.
inline int tagOf(ColumnId column)
{
    return static_cast<int>(column) + 1;
}

/// A canonical value is held in its type, and any other as text.
inline Type heldTypeOf(const Term& value)
{
    return value.isCanonical() && functions::valueSpaceOf(value.type).canonical ? value.type : Type::Untyped;
}

/// Terms as XQuery. NULL is the empty sequence.
class TermWriter {
public:
    /// Gives a column's node, or none.
    using Nodes = std::function<xq::Expr(ColumnId)>;
    /// Gives what stands for a whole term, such as a key of the group, or nothing.
    using Known = std::function<std::optional<xq::Typed>(const Term&)>;

    TermWriter(const Query& query, Prolog& prolog, Nodes nodes, Known known = {})
        : m_query(query), m_prolog(prolog), m_nodes(std::move(nodes)), m_known(std::move(known))
    {
    }

    [[nodiscard]] xq::Typed typed(const Term& term) const;
    xq::Expr operator()(const Term& term) const { return typed(term).expr; }
    [[nodiscard]] xq::Expr spelt(const Term& term) const { return xq::asText(typed(term)).expr; }

private:
    [[nodiscard]] xq::Typed build(const Term& term) const;
    [[nodiscard]] xq::Typed fact(const Term& term) const;
    [[nodiscard]] xq::Expr valueOf(ColumnId column) const;
    [[nodiscard]] std::vector<xq::Typed> operandsOf(const Term& term) const;

    const Query& m_query;
    Prolog& m_prolog;
    Nodes m_nodes;
    Known m_known;
};

} // namespace espalier::query
