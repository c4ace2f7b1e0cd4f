#pragma once

#include "ir/program.h"

namespace espalier::exchange {

/// A program whose target is the mapping's source. Its one rule makes each named node that the mapping's rules read,
/// and each that a constraint on one of those names. A Target of it has the source's keys, references and dependencies.
ir::Program sourceOutlineOf(const ir::Program& mapping);

} // namespace espalier::exchange
