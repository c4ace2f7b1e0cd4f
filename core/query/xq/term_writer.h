#pragma once

#include "query/xq/prolog.h"

namespace espalier::query {

/// The printer's tag for a column is never 0.
inline int tagOf(ColumnId column)
{
    return static_cast<int>(column) + 1;
}

/// Terms as XQuery. NULL is the empty sequence, a text is an xs:string and a number an xs:decimal.
class TermWriter {
public:
    /// Gives a column's node, or none.
    using Nodes = std::function<xq::Expr(ColumnId)>;
    /// Gives what stands for a whole term, such as a key of the group, or nothing.
    using Known = std::function<std::optional<xq::Expr>(const Term&)>;

    TermWriter(const Query& query, Prolog& prolog, Nodes nodes, Known known = {})
        : m_query(query), m_prolog(prolog), m_nodes(std::move(nodes)), m_known(std::move(known))
    {
    }

    xq::Expr operator()(const Term& term) const;

private:
    [[nodiscard]] xq::Expr fact(const Term& term) const;
    [[nodiscard]] xq::Expr call(const Term& term) const;
    [[nodiscard]] xq::Expr compare(const Term& term) const;
    [[nodiscard]] xq::Expr presence(const Term& term) const;
    [[nodiscard]] xq::Exprs operandsOf(const Term& term) const;

    const Query& m_query;
    Prolog& m_prolog;
    Nodes m_nodes;
    Known m_known;
};

} // namespace espalier::query
