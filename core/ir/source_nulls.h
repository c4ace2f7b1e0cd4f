#pragma once

#include "base/text_tools.h"
#include "ir/program.h"

namespace espalier::ir {

/// For a source that is a solution itself, in which `_N1` and its like are labelled nulls unless they are among the
/// `constants`. They stay nulls in the target, and so does what is computed from them.
///
/// In:   name = $n
/// Out:  name = if($n is a label, new earlier($n), $n)
Program withSourceNulls(Program mapping, const StringSet& constants);

} // namespace espalier::ir
