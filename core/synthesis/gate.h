#pragma once

#include "ir/program.h"

namespace espalier::synthesis {

/// What kinds are asked for.
enum class Claim {
    /// Whether the patterns can be met. This passes over all that merges nodes, so "no" holds for the whole mapping.
    Satisfiability,
    Solution,
};

/// Whether a rule has a loop or a condition inside its `to`.
bool hasLoops(const ir::Program& mapping);

/// The solvers take the flat rules of their paper: one `from`, and steps that wait at most for some of its variables.
/// Throws an undecided Failure that names the first construct which they cannot take, and its line.
void admitToKinds(const ir::Program& mapping, Claim claim);

/// The same for an analysis that takes the kinds of the source too. Each `from` must be a pattern of their paper.
void admitToSourceKinds(const ir::Program& mapping);

} // namespace espalier::synthesis
