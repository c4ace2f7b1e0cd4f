#pragma once

#include "exchange/sql/procedure.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// A key's value that two children of an element both have does not reach that element. This refuses a reference to
/// such a value where no solution can avoid that: the element has no such key of its own, and the two children cannot
/// be one node. The validator finds all other cases, which are undecided.
Procedure checkInheritedKeys(const Target& target);

} // namespace espalier::exchange
