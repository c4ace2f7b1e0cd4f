#pragma once

#include "base/finding.h"
#include "query/plan/plan.h"

namespace espalier::query {

/// In:   select sum(amount) from HICT where kind = 'due'
/// Out:  the rows where amount is present but no number, and kind = 'due'
///
/// Finds the values that a conversion or a division cannot take. A value counts only where something reads the result:
/// not if `coalesce` or `is null` receives it, and not in a row that the rest of a condition decides.
struct Check {
    Term step;
    std::optional<ColumnId> column; ///< That the value is read or computed from.
    std::string path;               ///< Of the column.
    /// The rows of the last have the values. One before it is cheaper, and has no row if there is no such value.
    std::vector<Plan> sieves;
    /// Instead, where aggregates are involved: the groups of the query's own rows that have the values.
    std::optional<Block> groups;

    /// The text that is no value of the type, or the divisor.
    [[nodiscard]] const Term& value() const { return step.operands.back(); }
    /// The type that it must be of. There is none for a divisor.
    [[nodiscard]] std::optional<Type> wanted() const { return step.function ? std::nullopt : std::optional(step.type); }
};

/// A plan whose result stands only if no check finds a value.
struct CheckedPlan : Plan {
    std::vector<Check> checks;
};

struct StatementPlan {
    std::vector<CheckedPlan> plans; ///< For each of the statement's queries.
    std::size_t subqueryCount = 0;
    std::optional<Union> merging;

    /// With those that the plans have added.
    [[nodiscard]] const Columns& columns() const { return plans.back().query; }
    /// It gives the result its headers.
    [[nodiscard]] const Query& firstSelect() const { return plans[subqueryCount].query; }
};

/// What is allowed gets no check, and so is NULL.
StatementPlan planWithChecks(Statement statement, std::span<const Allowance> allowed, const Span& where);

/// The joins as rules, for people.
MarkedText printJoins(const StatementPlan& statement);

} // namespace espalier::query
