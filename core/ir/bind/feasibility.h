#pragma once

#include "ir/bind/name_resolver.h"

namespace espalier::ir {

/// Reports the parts of a pattern that no valid document can hold, and narrows each node's declarations to those that
/// can hold its steps.
void checkFeasibility(Pattern& pattern, const schema::DocumentType& type, Side side, Problems& problems);

} // namespace espalier::ir
