#pragma once

#include "learn/model/definitions.h"
#include "learn/model/scope.h"

namespace espalier::learn {

/// A `lookup` from the code that decides the goal. Any field would do that has a different value in each row, so it
/// takes only one whose repeats confirm the table.
///
/// Out:  kind-to-share($staff/@kind), with  lookup kind-to-share { "full" = "100", "part" = "50" }
std::optional<Column> findCodeTable(const Scope& scope, const Goal& goal, const Place& target,
                                    Definitions& definitions);

} // namespace espalier::learn
