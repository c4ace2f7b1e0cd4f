#pragma once

#include "xquery/xquery.h"

#include <functional>

/// Conditions as a person would write them.
///
/// In:   exists($a/b) and exists($a/b/@c ! string(.))
/// Out:  exists($a/b/@c)
namespace espalier::backend::xq {

bool isNothing(const xquery::Expr& expression);
bool isTrue(const xquery::Expr& condition);
bool isFalse(const xquery::Expr& condition);

/// Without the parts that follow from its other parts, or from what is known to hold.
xquery::Expr simplified(const xquery::Expr& condition, const xquery::Exprs& known = {});

/// Whether the expression gives any item, without building the elements that it would give where that can be done.
xquery::Expr hasItems(const xquery::Expr& expression);

/// `if (condition) then result else ()`, or what that comes to.
xquery::Expr onlyIf(const xquery::Expr& condition, xquery::Expr result);

/// `for $x in a return b` for `if (exists(a)) then for $x in a return b else ()`.
xquery::Expr withoutIdleTest(xquery::Expr expression);

/// For a value that may be missing: `value ! result`, where `resultFor` is given the value as it reads it there.
xquery::Expr withValue(xquery::Expr value, const std::function<xquery::Expr(const xquery::Expr&)>& resultFor);

} // namespace espalier::backend::xq
