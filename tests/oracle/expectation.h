#pragma once

#include "oracle/firing.h"

namespace espalier::oracle {

/// What the language's contract says of a run.
struct Expectation {
    Firings firings;
    /// Why there is no solution, if there is certainly none.
    std::string clash;
    /// What every solution holds. It may have more nodes than there is room for.
    Node certain;
    /// The same, with siblings merged in some way where there is no room for all. Absent after a clash.
    std::optional<Node> fitting;
    /// The solution but for its choices and the spelling of its nulls, if there is neither a clash nor a doubt.
    Node tree;
    /// What the contract leaves to the product, apart from the choices of content models.
    std::string doubt;
    /// Whether finding a solution takes a search that the contract does not ask for.
    bool mayBeUndecided = false;

    [[nodiscard]] bool isAllCertain() const { return doubt.empty() && toXml(certain) == toXml(tree); }
};

/// Throws Undecidable.
Expectation expectationFor(const Scenario& scenario);

} // namespace espalier::oracle
