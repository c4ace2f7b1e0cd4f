#pragma once

#include "backend/xquery/script/places.h"

#include <functional>

namespace espalier::backend::xq {

/// What a content model asks of an element's children, where that depends only on which of them are present.
///
/// In:   (who, (bank | (due, memo))?)  where the rules can give who, bank and memo
/// Out:  who is always needed, and due if there is a memo; bank and memo exclude each other
struct ContentNeeds {
    using Children = std::vector<PlaceId>;

    /// When a child that is absent must be added.
    struct Need {
        std::optional<Children> withAnyOf; ///< Absent if it takes none.
        Children withNoneOf;

        [[nodiscard]] bool isUnconditional() const { return !withAnyOf && withNoneOf.empty(); }
    };

    std::map<PlaceId, Need> needs;
    std::vector<std::pair<Children, Children>> exclusions; ///< No element has one of each.

    /// Whether a need or an exclusion depends on the child's presence.
    [[nodiscard]] bool dependsOn(PlaceId child) const;
};

/// There are none for content that takes a search to fit: with a sequence that repeats, a name at two positions, a
/// least count above one, or a choice of types.
std::optional<ContentNeeds> needsOf(PlaceId place, const Places& places, const std::function<bool(PlaceId)>& isGiven);

} // namespace espalier::backend::xq
