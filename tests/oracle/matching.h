#pragma once

#include "oracle/evaluation.h"

namespace espalier::oracle {

struct Match {
    Binding variables; ///< With those of the context.
    /// For each step, counted from 1 as they are written: the number of its node, or 0, and which of its tokens or
    /// members was taken.
    std::vector<std::pair<std::size_t, std::size_t>> nodes;
    std::size_t end = 0; ///< The node at the last step of the last path.
};

struct Matches {
    /// One for each node at the last step of a path and at a step that binds a new variable, in document order.
    std::vector<Match> all;
    Losses losses;           ///< Of the joins, and of the terms in the pattern.
    bool hasOneCount = true; ///< Whether every reading of the contract gives as many.
    bool hasOneOrder = true;
};

Matches matchesOf(const Pattern& pattern, const Context& context);

} // namespace espalier::oracle
