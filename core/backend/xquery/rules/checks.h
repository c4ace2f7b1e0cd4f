#pragma once

#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// Calls that raise an error where the source stops a run, and else give nothing. As a run does, they look first for
/// several nodes where one is needed, then for what a copy has no place for, and then for values that cannot be
/// converted and that no allowance covers.
xquery::Exprs checksOfSource(Script& script);

} // namespace espalier::backend::xq
