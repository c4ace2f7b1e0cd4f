#pragma once

#include "oracle/random_selection.h"

namespace espalier::oracle {

/// The `to` of a rule. Most of its values suit their types.
Step randomTarget(Dice& dice, const Grammar& grammar, const Draft& source);

} // namespace espalier::oracle
