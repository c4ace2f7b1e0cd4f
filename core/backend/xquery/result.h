#pragma once

#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// The body of the module: the checks of the source, and then the solution with its `location`.
xquery::Expr resultOf(xquery::Expr solution, Script& script);

} // namespace espalier::backend::xq
