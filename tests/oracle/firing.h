#pragma once

#include "oracle/rules.h"
#include "oracle/stops.h"
#include "oracle/warnings.h"

namespace espalier::oracle {

struct Firings {
    /// The tree that each asks for, in the order of the rules and then of the source.
    std::vector<Node> trees;
    /// The same without those that equal an earlier firing of their rule.
    std::vector<Node> distinctTrees;
    Stops unconverted;
    Stops several; ///< Where several nodes stand for one value.
    Warnings skipped;
    std::string misfit; ///< What a copy has met that has no place in the target, or nothing.
};

Firings firingsOf(const Scenario& scenario);

/// Whether the document holds what a firing asks for, under some choice for its nulls.
bool satisfies(const Node& document, const Node& firing, const Grammar& grammar);

} // namespace espalier::oracle
