#pragma once

#include "synthesis/source_kinds.h"

namespace espalier::synthesis {

/// Theorem 5 of the paper, worked out for a mapping: for each source kind, and each way in which its constants can be
/// equal, a target kind and constants under which all such sources have a solution.
struct ConstantTable {
    /// A value that a rule computes from constants of the source kind.
    struct Formula {
        std::size_t rule = 0;
        std::size_t column = 0;
        SourceKinds::Binding binding;
    };

    struct Row {
        std::size_t sourceKind = 0;
        SourceKinds::Equalities equalities;
        std::size_t target = 0;
        Valuation constants; ///< Texts, nulls, and Unknowns with the index of their formula.
        std::vector<Formula> formulas;
    };

    /// A source takes the first row of its kind whose equalities hold. The last of each kind has none.
    std::vector<Row> rows;
    std::vector<Attempt> targets;
};

/// There is none unless each valid source is sure to have a solution, if the target's keys are left aside. The problem
/// must have a demand for each rule with no value missing, and no firings.
std::optional<ConstantTable> tabulate(Problem& problem, const SourceKinds& source, Budget& budget);

/// Why the source-kinds solver does not apply where there is no table.
Failure notKnownToBeConsistent(const Problem& problem);

} // namespace espalier::synthesis
