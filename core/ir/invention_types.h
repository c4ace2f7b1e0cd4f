#pragma once

#include "ir/program.h"

namespace espalier::ir {

/// In:   new f($number) in one rule, and new f($text) in another
/// Out:  new f(as-number($number)), and new f(coalesce(as-number($text), $text))
///
/// Reads each argument of `new f(…)` as the one type in which all that stand at its position compare. So arguments that
/// are equal, or are spelt alike, give the same null in every rule.
void unifyInventionTypes(Program& program);

} // namespace espalier::ir
