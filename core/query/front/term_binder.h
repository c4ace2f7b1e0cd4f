#pragma once

#include "query/front/subquery.h"
#include "query/front/tableaux.h"

namespace espalier::query {

/// Turns expressions into terms: finds their columns and gives each operator the type that it works on.
class TermBinder {
public:
    using SubqueryBinder = std::function<Subquery(const syntax::Select&, Subquery::Use, Range)>;

    TermBinder(const QueryText& source, const Columns& columns, Tableaux& tableaux, SubqueryBinder bindSubquery)
        : m_source(source), m_tree(*columns.tree), m_columns(columns), m_tableaux(tableaux),
          m_bindSubquery(std::move(bindSubquery))
    {
    }

    Term value(const syntax::Expression& expression);
    Term condition(const syntax::Expression& expression, bool isNegated = false);
    /// The same as value(), but for an element that has child elements it is this `fact`.
    Term comparable(const syntax::Expression& expression, Term::Kind fact);
    /// Throws if the term has an aggregate. `place` says where it stands.
    Term withoutAggregate(Term term, const syntax::Expression& expression, std::string_view place) const;

private:
    Term bind(const syntax::Expression& expression);
    Term operation(const syntax::Expression& expression);
    Term subqueryTest(const syntax::Expression& expression, bool isNegated);
    Term joinedTexts(const syntax::Expression& expression);
    Term compared(const std::string& sign, const syntax::Expression& left, const syntax::Expression& right);
    Term call(const syntax::Expression& expression);
    Term paperCall(const syntax::Expression& expression);
    Term isNull(const syntax::Expression& operand);
    Term aggregate(const syntax::Expression& expression);
    Term choice(Term::Kind kind, const syntax::Expression& expression);
    [[nodiscard]] bool hasIdentity(const Term& term) const;
    /// Something that is NULL when the value is, and cheaper to keep.
    [[nodiscard]] Term presenceOf(Term value) const;

    const QueryText& m_source;
    const SchemaTree& m_tree;
    const Columns& m_columns;
    Tableaux& m_tableaux;
    SubqueryBinder m_bindSubquery;
};

/// Those that a query can call, with SQL's own spellings and the aggregates.
std::vector<std::string> functionNames();

} // namespace espalier::query
