#pragma once

#include "oracle/matching.h"

namespace espalier::oracle {

struct Row {
    Context context;
    /// Whether an earlier one has equal values for all variables.
    bool isRepeat = false;
    std::size_t end = 0; ///< The node at which its path ends, unless it is a group.
};

/// What the clauses of a `from` or a `for` make of the matches of its pattern.
struct Rows {
    std::vector<Row> kept;
    std::vector<Context> refused; ///< Unless there are groups.
    Losses losses;
    Losses lossesOfLets; ///< A let may be computed although nothing asks for it.
    bool isLaidDown = true;

    /// Throws LeftOpen unless every reading of the contract gives these rows, in this order.
    void requireLaidDown() const;
};

/// With `end`, only for the matches whose path ends at that node.
Rows rowsOf(const Selection& selection, const Context& outer, std::optional<std::size_t> end = {});

/// The bindings for which a rule with this selection fires.
std::vector<Binding> bindingsOf(const Selection& selection, const Node& root, const Grammar& grammar);

} // namespace espalier::oracle
