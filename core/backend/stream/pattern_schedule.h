#pragma once

#include "backend/stream/rule_compiler.h"

namespace espalier::backend::stream {

/// Where a list of a scope may become its records. Those of several parents cannot be counted or compared as one.
enum class Feeding { Never, UnderOneParent, UnderAnyParents };

/// In:   from /r[a[x = $x], b[y = $x, z = $z]] where $z > 1
/// Out:  take r;  for each a: take x;  for each b whose y is $x: take y, test it, take z, test it
///
/// Adds a scope's pattern, filters, position and lets to the end of the loop. The lists are read in the order of their
/// steps, which puts the rows in document order. All else comes as early as it can.
void schedulePattern(RuleCompiler& compiler, ir::ScopeId scope, Feeding feeding, Loop& loop);

} // namespace espalier::backend::stream
