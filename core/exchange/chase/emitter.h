#pragma once

#include "exchange/chase/pieces.h"

namespace espalier::exchange {

/// The values that must be equal, with the columns of clashOutputs(). unify() empties it.
inline constexpr auto equalities = "chase$equal";
/// With lineage: each node that was made, with the columns holder, place, id, value and cause, and if a rule made it
/// also rule, firing and emit. Merges keep `holder` current, and leave the others as they were.
inline constexpr auto origins = "chase$origins";

/// Makes the target's tables and those that the chase works with, and the root.
Procedure createTarget(const TargetTree& tree, bool withLineage);

/// InlMap: one INSERT for each step that starts a row. What lands in the anchor's row is merged with what is there.
Procedure planEmission(const Fragment& fragment, const TargetTree& tree, bool withLineage);

/// The same for pieces of which some may be grouped.
Procedure planEmission(const Fragment& fragment, std::vector<Piece> pieces, const TargetTree& tree, bool withLineage);

} // namespace espalier::exchange
