#pragma once

#include "exchange/sql/procedure.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// Notes that nodes with equal arguments have equal values, and gives the value to those that lack it.
Procedure applyDependencies(const Target& target, bool withLineage);

} // namespace espalier::exchange
