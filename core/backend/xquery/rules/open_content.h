#pragma once

#include "backend/xquery/script/script.h"

/// What a copy meets that the source's schema does not declare.
namespace espalier::backend::xq {

/// The nodes that a Copy without content adds as they stand. `value` is its source node.
xquery::Expr undeclaredNodes(const ir::Emit& copy, const ir::Rule& rule, xquery::Expr value, const Script& script);
/// Stops at any of these that the target has no place for, or that only its schema could judge.
xquery::Expr checkOfUndeclared(const ir::Emit& copy, xquery::Expr nodes, const std::string& line, Script& script);
/// Stops at an xsi:type under the copied element that the query would lose.
xquery::Expr checkOfTypeNames(xquery::Expr copied, const std::string& line, const Script& script);

} // namespace espalier::backend::xq
