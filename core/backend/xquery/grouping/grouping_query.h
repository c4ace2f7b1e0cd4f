#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xquery/script/script.h"

namespace espalier::backend::xq {

/// The solution as nested loops that group the rows of the rules. There is none if the mapping needs the chase, and
/// then the script is of no further use.
std::optional<xquery::Expr> solutionByGrouping(const Places& places, Script& script);

} // namespace espalier::backend::xq
