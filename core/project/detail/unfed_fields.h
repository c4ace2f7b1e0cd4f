#pragma once

#include "ir/program.h"

namespace espalier::detail {

/// The paths of the values that the target schema requires under the nodes that the rules make, and that no rule gives.
/// Where the schema requires one of several, the last step is "(a | b)".
std::vector<std::string> unfedFields(const ir::Program& mapping);

} // namespace espalier::detail
