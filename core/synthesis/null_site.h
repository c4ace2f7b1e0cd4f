#pragma once

#include "synthesis/search.h"

namespace espalier::synthesis {

/// Elements from the root down. Each piece of a tree port or a context port counts as if it stood first in its port,
/// so that a recursion has only a few paths.
using Ancestry = std::vector<const Sort*>;

/// Adds the elements that are open at the context's first hole.
Ancestry downToHole(Ancestry above, const Events& context, const Grammar& grammar);

/// Where a null is written: in a cell of the last of these elements. A run and a query both ask this how to write it.
struct NullSite {
    const Problem& problem;
    const Ancestry& elements;
    const ValueCell& cell;

    /// "/r/book/@title".
    [[nodiscard]] std::string path() const;
    /// Whether the null is an ID, a reference or here a key's field. It then only tells nodes apart.
    [[nodiscard]] bool identifies(const FreshNull& null) const;
    /// For a null that stands nowhere else.
    [[nodiscard]] bool isNil(bool takesLabel) const;
};

/// Whether no way writes the constant anywhere but in its own cell, or compares it with another null.
bool standsAlone(std::size_t constant, const Attempt& attempt);

} // namespace espalier::synthesis
