#pragma once

#include "ir/bind/definitions.h"

namespace espalier::ir {

/// Lowers a `select` to a scope over the program's target, and a `build` to scopes and emits.
Query bindQuery(const language::QueryStatement& statement, const Program& program, const Definitions& definitions,
                Problems& problems);

} // namespace espalier::ir
