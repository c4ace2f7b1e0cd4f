#pragma once

#include "language/mapping.h"
#include "language/problems.h"

namespace espalier::language {

/// Resolves a `select` or `build` query against the mapping's target.
Query checkQuery(const QueryStatement& statement, const Mapping& mapping, Problems& problems);

} // namespace espalier::language
