#pragma once

#include "ir/bind/copy_binder.h"

namespace espalier::ir {

/// Lowers `from` with its clauses to scopes, and `to` to emits. The program gives the schemas, the prefixes and the
/// parameters. With a `document`, copies are unfolded along its paths.
Rule bindRule(const language::RuleStatement& statement, const Program& program, const Definitions& definitions,
              const schema::PathSummary* document, ExceptionUses& uses, Problems& problems);

} // namespace espalier::ir
