#pragma once

#include "exchange/target/target.h"

namespace espalier::backend::xq {

/// A target in which places that copies fill alike have their children in common. So it is finite for a recursive
/// copy, and grows with the pairs of types and not with the paths.
struct FoldedTarget {
    /// Its `stepPlaces` are those of the mapping only if that has no copy.
    exchange::Target target;
    /// For a place without children of its own, the one whose children its nodes have.
    std::map<exchange::PlaceId, exchange::PlaceId> homes;
    /// Whether IDs and IDREFs are not among the target's constraints, so that they are left to be checked at the end.
    bool leavesIds = false;
};

/// The mapping must come from withIdentityAttributes(). Keys, IDs and the like go by paths, so what they reach is
/// unfolded. Where that never ends, it leaves the IDs, and throws a Failure if that does not help.
FoldedTarget foldedTargetOf(const ir::Program& mapping);

} // namespace espalier::backend::xq
