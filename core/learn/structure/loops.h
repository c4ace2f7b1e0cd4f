#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// The part of a `for` before its `return`.
struct LoopHead {
    struct Generator {
        std::string variable;
        std::string sequence;
        std::string optionalPart; ///< A list under it that may be empty: `details?/line as $line`.
    };

    std::vector<Generator> generators; ///< One for each list on the way, as a path cannot go up.
    std::vector<std::string> clauses;
    Read list;
    const Place* entry = nullptr; ///< The outermost list on the way.
    Text reason;
    double cost = 0;
    double sampledShare = 1; ///< Of its records' values: those that were compared.
    bool lacksOrder = false; ///< Whether the examples have an order that no `order by` gives.
};

/// A loop that could make target records, with the record that each of its rounds would be.
struct Loop {
    LoopHead head;
    std::shared_ptr<const Scope> scope;
    Nodes targets;           ///< For each row of the scope. Null for a round that has no record in the example.
    Nodes allTargets;        ///< With those of the rounds that the scope, as a sample, leaves out.
    RowNumbers outerRows;    ///< For each row of the scope.
    std::vector<Nodes> rest; ///< For each outer row, the records that no round makes.
};

/// Returns whether to go on.
using LoopVisitor = std::function<bool(const Loop&)>;

/// The few loops that fit the records best, the likeliest first: over a list, a part of it, the partners of a join, or
/// groups. `records` has those of each row of the scope. The rows in `ignored` have no parent for them.
void findLoops(const Scope& scope, const std::vector<Nodes>& records, const std::vector<bool>& ignored,
               const Monitor& monitor, const LoopVisitor& visit);

/// The loop over just that list.
std::optional<Loop> loopOver(const Scope& scope, const Selection& list, const std::vector<Nodes>& records,
                             const std::vector<bool>& ignored);

} // namespace espalier::learn
