#pragma once

#include "exchange/target/target_tree.h"
#include "ir/program.h"

namespace espalier::exchange {

/// One way to lay a query's pattern on the target's places.
struct Reading {
    std::vector<PlaceId> places; ///< By step.
    /// For a step with `has`: whether it matches a token that was given as one, rather than one within a constant.
    std::vector<bool> takesGivenToken;
};

/// The readings whose matches hold in every solution. An order of siblings counts only if the schema allows no other.
std::vector<Reading> readingsOf(const ir::Pattern& pattern, const TargetTree& tree);

} // namespace espalier::exchange
