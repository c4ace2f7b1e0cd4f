#pragma once

#include "synthesis/problem.h"
#include "synthesis/xquery/script.h"

/// The chase knows nothing of order, shared nodes and inequalities, so a query checks what it gives.
namespace espalier::synthesis {

/// A step by the local name alone. `axis` is such as "", "@" or "self::".
xquery::Expr stepTo(const std::string& axis, const schema::NameTest& name);

/// Whether the tree under the element `root` has a match for each firing of a rule that asks for more than paths.
/// `firings` are maps with a "rule" and an array of "values".
xquery::Expr meetsGoals(const Problem& problem, const xquery::Expr& firings, xquery::Expr root, xq::Script& script);

} // namespace espalier::synthesis
