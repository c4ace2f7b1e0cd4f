#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

namespace espalier::ir {

/// Lowers `from`, `let` and `where` to a scope, and `to` to emits. The program gives the schemas and the prefixes.
Rule bindRule(const language::RuleStatement& statement, const Program& program, Problems& problems);

} // namespace espalier::ir
