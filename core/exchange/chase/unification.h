#pragma once

#include "exchange/chase/foresight.h"
#include "exchange/chase/tuples.h"

namespace espalier::exchange {

/// Notes that a null at a fixed place has that value. It takes a guess where only some types fix it.
Procedure equateFixedValues(const Target& target, const Foresight& foresight, Licence licence);

/// Makes the noted values equal everywhere: a null yields to a constant or to another null, and two constants clash.
///
/// It is union-find a set at a time. Each round hooks every null to its greatest partner and then shortens the chains,
/// so the number of rounds grows with the logarithm of a class's size.
Procedure unify(const Target& target, const Foresight& foresight);

} // namespace espalier::exchange
