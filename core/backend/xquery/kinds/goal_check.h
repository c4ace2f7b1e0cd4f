#pragma once

#include "backend/xquery/script/script.h"
#include "synthesis/problem.h"

/// The chase knows nothing of order, shared nodes and inequalities, so a query checks what it gives.
namespace espalier::backend::xq {

/// A step by the local name alone. `axis` is such as "", "@" or "self::".
xquery::Expr stepTo(const std::string& axis, const schema::NameTest& name);

/// Whether the tree under the element `root` has a match for each firing of a rule that asks for more than paths.
/// `firings` are maps with a "rule" and an array of "values".
xquery::Expr meetsGoals(const synthesis::Problem& problem, const xquery::Expr& firings, xquery::Expr root,
                        Script& script);

} // namespace espalier::backend::xq
