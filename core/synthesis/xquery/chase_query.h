#pragma once

#include "synthesis/xquery/places.h"
#include "synthesis/xquery/script.h"

namespace espalier::synthesis::xq {

/// The solution of any mapping: the rules make nodes, and library/chase.xq merges and completes them.
xquery::Expr solutionByChase(const Places& places, Script& script);

} // namespace espalier::synthesis::xq
