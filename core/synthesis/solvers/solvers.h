#pragma once

#include "synthesis/kinds/cover.h"

namespace espalier::synthesis {

/// The tuple covering problem: find constants under which each tuple satisfies its potential expression.
struct Covering {
    struct Part {
        const Potential* potential = nullptr;
        const Tuples* tuples = nullptr;
    };

    std::vector<Part> parts;
    std::size_t constants = 0;
    std::vector<Twins> twins;
};

/// A tuple of a Covering.
struct Pick {
    std::size_t part = 0;
    std::size_t row = 0;

    auto operator<=>(const Pick&) const = default;
};

/// What the branching solver did.
struct Branches {
    /// A state of the search. The first is the root.
    struct Node {
        std::size_t parent = 0;
        std::size_t clause = 0;        ///< With which the parent's tuple was covered.
        std::optional<Pick> uncovered; ///< Absent if the constants are good.
        Valuation constants;
    };

    static constexpr std::size_t mostNodes = 120;

    std::vector<Node> nodes; ///< Only the first few.
    std::size_t nodeCount = 0;
    /// The longest branch that failed. No clause could cover its last tuple.
    std::vector<Node> deepestFailure;
};

/// Tries each valuation with the tuples' values and with nulls.
std::optional<Valuation> solveByBruteForce(const Covering& problem, const Values& values, Budget& budget);

/// Takes a tuple that is not covered, and tries each clause for it. Each step settles a constant or equates two, so
/// the tree is no deeper than there are constants, and each of its nodes takes one pass over the tuples.
std::optional<Valuation> solveByBranching(const Covering& problem, const Values& values, Budget& budget,
                                          Branches& branches);

/// Whether kernelOf() can take it: no inequality may stand between a column and a constant.
bool hasKernel(const Potential& potential);
/// The rows, in order, of a few tuples that are covered by just the constants that cover all. With k clauses and r
/// columns they are at most 2(2k)^r for each set of clauses whose conditions on the columns alone can hold together.
std::vector<std::size_t> kernelOf(const Potential& potential, const Tuples& tuples, const Values& values,
                                  Budget& budget);

} // namespace espalier::synthesis
