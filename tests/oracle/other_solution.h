#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

namespace espalier::oracle {

/// One of the many solutions that hold the tree, with its defaults: choices are made, siblings are shuffled, and nulls
/// become constants of their types. If it `varies`, some nodes are merged or added too, and nulls may get one value.
/// Nothing if the attempt breaks a constraint.
std::optional<Node> otherSolution(Dice& dice, const Grammar& grammar, Node tree, bool varies);

/// Whether an element needs a child that a choice of its content model leaves open.
bool leavesAChoice(const Grammar& grammar, const Node& tree);

} // namespace espalier::oracle
