#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// The solution of any mapping: the rules make nodes, and library/chase.xq merges and completes them.
xquery::Expr solutionByChase(const Places& places, Script& script);

} // namespace espalier::backend::xq
