#pragma once

#include "oracle/embedding.h"

namespace espalier::oracle {

/// What is wrong with the children of an element of the solution, or nothing: beyond the chased tree it may hold only
/// what makes an open choice, and what the content model does not order must stand in the order of the firings.
std::string faultAmongSiblings(const Node& solution, const Originals& originals, const Grammar& grammar);

/// Whether a node that was added for a choice has a value that a reference or a dependency reads. What follows from
/// that is not in the chased tree.
bool choiceHasEffects(const Node& solution, const Originals& originals, const Grammar& grammar);

} // namespace espalier::oracle
