#pragma once

#include "exchange/chase/tuples.h"

namespace espalier::exchange {

/// Notes that nodes with equal arguments have equal values, and gives the value to those that lack it.
Procedure applyDependencies(const Target& target, Licence licence, bool withLineage);

} // namespace espalier::exchange
