#pragma once

#include "ir/program.h"

namespace espalier::synthesis {

/// What kinds are asked for.
enum class Claim {
    /// Whether the patterns can be met. This passes over all that merges nodes, so "no" holds for the whole mapping.
    Satisfiability,
    Solution,
};

/// The solvers take the flat rules of their paper: one `from`, and steps that wait at most for some of its variables.
/// Throws an undecided Failure that names the first construct which they cannot take, and its line.
void admitToKinds(const ir::Program& mapping, Claim claim);

} // namespace espalier::synthesis
