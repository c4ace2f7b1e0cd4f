#pragma once

#include "exchange/target/target.h"

namespace espalier::backend::stream {

using exchange::PlaceId;

/// How the nodes at one place of the target are merged, completed and put in order.
struct Seat {
    std::uint32_t index = 0; ///< Among the children of its parent.
    std::uint32_t childCount = 0;
    std::uint32_t band = 0;
    bool isAttribute = false;
    bool isSingle = false;
    bool needsValue = false;
    bool indents = false;
    /// Whether a parent that lacks it gets one. If it then needs a value and has none fixed, the run is declined.
    bool isRequired = false;
    /// Whether such a node would leave a choice of its type.
    bool isInDoubt = false;
    const std::string* fixed = nullptr;
    std::vector<PlaceId> attributes;
    /// Its child elements, from the first to the last that the schema allows. Within a band they stand as they were
    /// made.
    std::vector<std::vector<PlaceId>> bands;
    /// Siblings that agree in the values of these places are one node.
    std::vector<PlaceId> key;
};

/// By place. Throws Declined if a place or a constraint needs the chase.
///
/// Only a key among siblings merges nodes here. Any other key of the schema is left to the validator: if that finds no
/// value twice, the chase would have had nothing to merge.
std::vector<Seat> seatsOf(const exchange::Target& target);

} // namespace espalier::backend::stream
