#pragma once

#include "exchange/chase/pieces.h"
#include "exchange/source/firings.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// Spares the chase the merges that can be foreseen. Where a rule fills a key, the rows that it would add with the same
/// values under the same parent are bound to become one, so it adds only the first. The chase finds whatever is left.
class DirectGrouping {
public:
    explicit DirectGrouping(const Target& target);

    /// Sets `groupedBy` where that is sound and can save anything.
    void apply(std::vector<Piece>& pieces, const Firings& firings) const;

private:
    [[nodiscard]] bool fillsKey(const Piece& piece) const;

    std::multimap<PlaceId, Selection> m_keys;
};

} // namespace espalier::exchange
