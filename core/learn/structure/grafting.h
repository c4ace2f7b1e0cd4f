#pragma once

#include "authoring/composing/manuscript.h"
#include "learn/structure/item_printer.h"

namespace espalier::learn {

/// Adds a learned item to the rule that makes its record already, in terms of that rule's own variables. What leads to
/// the item and is not there yet comes with it, and of all under that, what `isWritten` picks.
///
/// In:   for $x in $s/order return b[c = ($x/@no)], and the item d = states($order/@state)
/// Out:  for $x in $s/order return b[c = ($x/@no), d = states($x/@state)]
///
/// `chain` has the items from the root down to it. Returns the items that it has dealt with, after a commit. Refuses
/// if the rule does not have at hand what the item reads.
std::vector<const Item*> graft(authoring::composing::Manuscript& manuscript, std::span<const Item* const> chain,
                               const ItemFilter& isWritten);

} // namespace espalier::learn
