#pragma once

#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// The solution, after a call for each conversion that can fail and that no allowance covers. Such a call raises an
/// error if the source has a value that it cannot take, and else gives nothing.
xquery::Expr withConversionChecks(xquery::Expr solution, Script& script);

} // namespace espalier::backend::xq
