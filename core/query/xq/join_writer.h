#pragma once

#include "query/plan/plan.h"
#include "query/xq/prolog.h"

namespace espalier::query {

/// The clauses that bind a join's variables and test its conditions: Algorithms 4.1 to 4.3 of the paper. A scope that
/// an equality ties to an earlier one is looked up in a map, or shares that one's nodes.
xq::Clauses clausesOf(const Plan& plan, const Join& join, Prolog& prolog);
/// The rows of all joins, as rowOf() makes them.
xq::Expr rowsOf(const Plan& plan, Prolog& prolog);

xq::Expr variableOf(const Query& query, ColumnId column);
/// A map from the names of these columns to their nodes.
xq::Expr rowOf(const Query& query, const ColumnSet& columns);
xq::Expr cellOf(const Query& query, xq::Expr rows, ColumnId column);

} // namespace espalier::query
