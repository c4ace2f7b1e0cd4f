#pragma once

#include "synthesis/xquery/places.h"
#include "synthesis/xquery/script.h"

namespace espalier::synthesis::xq {

/// The solution as nested loops that group the rows of the rules. There is none if the mapping needs the chase, and
/// then the script is of no further use.
std::optional<xquery::Expr> solutionByGrouping(const Places& places, Script& script);

} // namespace espalier::synthesis::xq
