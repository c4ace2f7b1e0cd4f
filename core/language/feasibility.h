#pragma once

#include "language/name_resolver.h"

namespace espalier::language {

/// Reports the parts of a pattern that no valid document can hold, and narrows each node's declarations to those that
/// can hold its steps. `isOmissible` says which steps a match or a firing may do without.
void checkFeasibility(Pattern& pattern, const schema::DocumentType& type, Side side,
                      const std::function<bool(const PatternNode&)>& isOmissible, Problems& problems);

} // namespace espalier::language
