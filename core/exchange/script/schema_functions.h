#pragma once

#include "exchange/target/target.h"

/// The two functions by which the chase asks the target schema, with the schema's answers written out. Each returns the
/// call as it is where that cannot be done.
namespace espalier::exchange {

/// espalier_canonical(place, value), by the functions that rules compare values with.
sql::Expr canonicalInSql(const sql::Expr& call, const TargetTree& tree);

/// espalier_fit(place, licence, type, counts), as a table of all cases. There are few if the element has few children,
/// and its content model cannot tell two of one from more.
sql::Expr fitInSql(const sql::Expr& call, const Target& target);

} // namespace espalier::exchange
