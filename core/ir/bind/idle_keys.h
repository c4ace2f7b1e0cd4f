#pragma once

#include "ir/bind/problems.h"
#include "ir/program.h"

namespace espalier::ir {

/// Warns of each key in the two schemas whose selector is ".". It picks the one element that declares it, so it tells
/// no two apart. The remedy offers the `key` line that was probably meant, and a project that has it gets no warning.
void reportIdleKeys(const Program& program, Problems& problems);

} // namespace espalier::ir
