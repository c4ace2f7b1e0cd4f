#pragma once

#include "backend/stream/plan.h"
#include "backend/stream/rule_compiler.h"

namespace espalier::backend::stream {

/// In:   from /r/a as $a  to /t/b[for $c in $a/c return d = $c]
/// Out:  Repeat a { CountFiring, Make b { Repeat c { Make d } } }
///
/// The actions of the rule with this index, which start at the root of the target.
Actions compileEmits(std::size_t rule, RuleCompiler& compiler, Plan& plan);

} // namespace espalier::backend::stream
