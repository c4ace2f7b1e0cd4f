#pragma once

#include "authoring/model/connection.h"
#include "authoring/model/way.h"

namespace espalier::learn {

/// A connection that the analyst may accept.
struct Suggestion {
    /// From this confidence on, it is ticked at first.
    static constexpr double sureConfidence = 0.75;

    authoring::NodePath source; ///< Empty for a constant.
    authoring::NodePath target;
    Text reason;
    double confidence = 1; ///< From 0 to 1.
    authoring::Way way = authoring::Way::Plain;
    std::optional<authoring::Formula> formula; ///< Unless the target gets the source's own value.
    std::vector<std::string> exceptions;       ///< The `instead of` statements of a copy.
    std::optional<std::size_t> item;           ///< Of one that a Lesson proposes: which of its items it is.

    [[nodiscard]] bool isSure() const { return confidence >= sureConfidence; }
    bool operator==(const Suggestion& other) const
    {
        return source == other.source && target == other.target && item == other.item;
    }
};
using Suggestions = std::vector<Suggestion>;

} // namespace espalier::learn
