#pragma once

#include "exchange/target/target.h"

namespace espalier::exchange {

/// Finds the places that the project's and the schema's keys, dependencies and references speak of, and adds those that
/// they can make nodes at. It leaves the tree closed.
void bindConstraints(const ir::Program& mapping, Target& target);

} // namespace espalier::exchange
