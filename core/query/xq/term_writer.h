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

/// One of the values in a row, which is an array.
inline xq::Expr memberOf(xq::Expr row, std::size_t index)
{
    return xq::lookup(std::move(row), xq::integer(static_cast<std::int64_t>(index) + 1));
}

/// A text that compares as the value does in the reading.
xq::Expr keyIn(MemberTypes reading, xq::Typed value);
/// Takes the marks off the QNames in each text.
inline xq::Expr withoutMarks(xq::Expr texts)
{
    return xq::call("local:as-spelt", {std::move(texts)});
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
    /// The same, but for an identity it is the node.
    [[nodiscard]] xq::Typed held(const Term& term) const;
    xq::Expr operator()(const Term& term) const { return typed(term).expr; }
    [[nodiscard]] xq::Expr spelt(const Term& term) const { return xq::asText(typed(term)).expr; }

private:
    [[nodiscard]] xq::Typed build(const Term& term) const;
    [[nodiscard]] xq::Typed fact(const Term& term) const;
    [[nodiscard]] std::pair<xq::Clause, xq::Exprs> searchIn(const Term& subquery) const;
    [[nodiscard]] xq::Typed firstIn(const Term& subquery) const;
    [[nodiscard]] xq::Expr hasRowIn(const Term& subquery, bool isNegated) const;
    [[nodiscard]] xq::Expr valueOf(ColumnId column, bool isMarked) const;
    [[nodiscard]] std::vector<xq::Typed> operandsOf(const Term& term) const;

    const Query& m_query;
    Prolog& m_prolog;
    Nodes m_nodes;
    Known m_known;
};

} // namespace espalier::query
