#pragma once

#include "oracle/rules.h"

namespace espalier::oracle {

struct Verdict {
    enum class Kind {
        Confirmed,  ///< The product's result is the oracle's, and is not empty.
        NoSolution, ///< Both say so.
        Plausible,  ///< The result passes every test, but it is empty or the contract allows others.
        Skipped,    ///< The scenario is too large, or the product has a right to refuse it.
        Fault,
    };

    Kind kind = Kind::Confirmed;
    std::string reason; ///< The same for all faults of a kind.
    std::string details;
};

/// Compares the product's solution with the oracle's or, if the scenario has a query, their answers.
Verdict judge(const Scenario& scenario);

/// What every solution holds. Nothing if there is no solution, or the scenario is too large.
std::optional<Node> chasedTree(const Scenario& scenario);

} // namespace espalier::oracle
