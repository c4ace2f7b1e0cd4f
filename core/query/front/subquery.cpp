#include "query/front/subquery.h"

#include <algorithm>

namespace espalier::query {
namespace {

/// What a value is for a group without rows.
Term ofNoRows(Term value)
{
    if (value.kind == Term::Kind::Aggregate)
        return value.text == "count" ? literal("0") : Term{Term::Kind::Null, value.type};
    for (Term& operand : value.operands)
        operand = ofNoRows(std::move(operand));
    return value;
}

} // namespace

Subquery::Subquery(Parts parts, Use use, std::vector<Query>& queries, const QueryText& source, Range where)
    : m_queries(queries), m_number(queries.size()), m_scopes(std::move(parts.scopes)), m_isGrouped(parts.isGrouped)
{
    Block& block = queries.emplace_back(std::move(parts.rows)).blocks.front();
    const bool isTotal = block.keys.empty();
    if (use != Use::Exists && block.values.size() != 1)
        source.fail("subquery", where, text("this subquery must select one column"), text("remove the others"));
    if (use == Use::Value && !isTotal && block.limit != 1)
        source.fail("subquery", where, text("this subquery can have several rows, and one value is needed"),
                    text("select an aggregate such as min(…), add limit 1, or compare with in"));
    rows().isDistinct = rows().isDistinct && block.limit;
    if (parts.correlations.empty())
        return;

    if ((block.limit && (use == Use::In || block.offset > 0 || block.limit == 0)) || (isTotal && !block.having.empty()))
        source.fail("subquery", where,
                    text("a subquery that names outer columns cannot have this limit, or having without group by"),
                    text("select the aggregate and compare it outside, or join the tables"));
    block.limit.reset();
    rows().isDistinct = false;
    m_isCorrelatedTotal = isTotal;
    for (const Term& condition : parts.correlations) {
        if (m_isGrouped && !splitsGroups(condition))
            source.fail("subquery", where, text("a subquery with aggregates can be tied to outer columns only by ="),
                        text("join the tables, and group the result"));
        for (const Term& side : condition.operands) {
            if (m_isGrouped && isOwn(side))
                addOnce(block.keys, side);
        }
        m_match.push_back(overCells(condition));
    }
}

bool Subquery::isOwn(const Term& term) const
{
    const std::set<std::size_t> scopes = rows().scopesOf(term);
    return !scopes.empty() && std::ranges::includes(m_scopes, scopes) && !term.hasFreeCells();
}

/// Whether it takes whole groups, once they are split by its own side.
bool Subquery::splitsGroups(const Term& condition) const
{
    const auto isOuter = [this](const Term& term) {
        return std::ranges::none_of(rows().scopesOf(term),
                                    [this](std::size_t each) { return m_scopes.contains(each); });
    };
    const auto isOneSided = [&](const Term& side) { return isOwn(side) || isOuter(side); };
    return isOuter(condition) || (condition.kind == Term::Kind::Compare && condition.text == "=" &&
                                  std::ranges::all_of(condition.operands, isOneSided));
}

Term Subquery::overCells(Term term)
{
    if (!term.isCondition() && isOwn(term))
        return cellFor(term);
    for (Term& operand : term.operands)
        operand = overCells(std::move(operand));
    return term;
}

Term Subquery::cellFor(const Term& own)
{
    Block& block = rows().blocks.front();
    addOnce(block.values, own);
    if (!m_isGrouped)
        addBareColumns(own, block.keys);
    return {.kind = Term::Kind::Cell,
            .type = own.type,
            .subquery = m_number,
            .cell = static_cast<std::size_t>(std::ranges::find(block.values, own) - block.values.begin()),
            .isSpelt = !own.isCanonical(),
            .reading = own.reading};
}

Term Subquery::hasRowWhere(Terms conditions) const
{
    std::ranges::copy(m_match, std::back_inserter(conditions));
    return hasRow(m_number, std::move(conditions));
}

Term Subquery::exists() const
{
    return m_isCorrelatedTotal ? isPresent(literal("1")) : hasRowWhere({});
}

Term Subquery::value()
{
    Term first = hasRowWhere({}).operands.front();
    first.operands.front() = cellFor(selected());
    first.type = selected().type;
    first.reading = selected().reading;
    const Term otherwise = m_isCorrelatedTotal ? ofNoRows(selected()) : Term();
    if (otherwise.kind == Term::Kind::Null)
        return first;
    return {Term::Kind::Case, first.type, {}, {hasRowWhere({}), first, otherwise}};
}

Term Subquery::contains(Term own, Term other, bool isNegated)
{
    if (m_isCorrelatedTotal)
        return comparison(isNegated ? "!=" : "=", value(), std::move(other));
    Term equality = comparison("=", std::move(own), std::move(other));
    equality.operands.front() = cellFor(equality.operands.front());
    if (!isNegated)
        return hasRowWhere({equality});
    // A NULL on either side might be equal, unless there is nothing to be equal to.
    return junctionOf(Term::Kind::And,
                      {negated(hasRowWhere({equality})),
                       negated(hasRowWhere({negated(isPresent(equality.operands.front()))})),
                       junctionOf(Term::Kind::Or, {isPresent(equality.operands.back()), negated(hasRowWhere({}))})});
}

} // namespace espalier::query
