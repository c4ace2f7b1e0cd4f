#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

namespace espalier::oracle {

/// One of the many solutions that hold the chased tree: some nodes are merged or added, choices are made, siblings are
/// shuffled, and nulls become constants. Nothing if the attempt breaks a constraint.
std::optional<Node> otherSolution(Dice& dice, const Grammar& grammar, const Node& chased);

} // namespace espalier::oracle
