#pragma once

#include "query/front/query.h"

namespace espalier::query {

/// In:   … where exists (select * from HICT b where b.year > 2000 and b.name = a.name)
/// Out:  a table of b.name where b.year > 2000, and the condition that it has a row whose cell is a.name
///
/// A subquery is computed once, without its conditions on the query around it. It gives what those need as further
/// values, and they are tested where it stands.
class Subquery {
public:
    enum class Use { Value, Exists, In };
    struct Parts {
        Query rows;
        std::set<std::size_t> scopes;
        Terms correlations; ///< The conditions that name columns of a query around it.
        bool isGrouped = false;
    };

    /// Adds it to the statement's queries. Throws a Failure if it cannot be computed once.
    Subquery(Parts parts, Use use, std::vector<Query>& queries, const QueryText& source, Range where);

    /// What it selects, as a term of its own.
    [[nodiscard]] Term selected() const { return rows().blocks.front().values.front(); }
    [[nodiscard]] bool goesByValue() const { return rows().isDistinct; }

    [[nodiscard]] Term exists() const;
    Term value();
    /// `own` is a term of the subquery, and `other` one of the query around it.
    Term contains(Term own, Term other, bool isNegated);

private:
    [[nodiscard]] Query& rows() const { return m_queries[m_number]; }
    [[nodiscard]] bool isOwn(const Term& term) const;
    [[nodiscard]] bool splitsGroups(const Term& condition) const;
    /// The term with a cell in the place of each part that only the subquery can compute.
    Term overCells(Term term);
    Term cellFor(const Term& own);
    [[nodiscard]] Term hasRowWhere(Terms conditions) const;

    std::vector<Query>& m_queries;
    std::size_t m_number;
    std::set<std::size_t> m_scopes;
    bool m_isGrouped;
    /// Whether it has one row even for an outer row that nothing in it matches.
    bool m_isCorrelatedTotal = false;
    Terms m_match;
};

} // namespace espalier::query
