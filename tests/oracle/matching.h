#pragma once

#include "oracle/evaluation.h"

namespace espalier::oracle {

struct Matches {
    /// One for each node at the last step of a path and at a step that binds a new variable, in document order.
    std::vector<Binding> bindings;
    /// The paths of the values that a join could not read as the type of its other side.
    std::set<std::string> unreadable;
    bool hasOneCount = true; ///< Whether every reading of the contract gives as many bindings.
    bool hasOneOrder = true;

    [[nodiscard]] bool areLaidDown(bool isDistinct) const { return hasOneOrder && (hasOneCount || isDistinct); }
};

Matches matchesOf(const Pattern& pattern, const Node& root, const Grammar& grammar);

} // namespace espalier::oracle
