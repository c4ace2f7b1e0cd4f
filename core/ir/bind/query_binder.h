#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

namespace espalier::ir {

/// Lowers a `select` to a scope over the program's target, and a `build` to scopes and emits.
Query bindQuery(const language::QueryStatement& statement, const Program& program, Problems& problems);

} // namespace espalier::ir
