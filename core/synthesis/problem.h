#pragma once

#include "synthesis/kinds/grammar.h"
#include "synthesis/solvers/solvers.h"

namespace espalier::synthesis {

/// The firings of one rule that have the same values missing, and so ask for the same pattern.
struct Demand {
    std::size_t rule = 0;
    Presence presence;
    Goal goal;
    Tuples tuples;
    std::vector<std::size_t> numbers; ///< Of each tuple among the rule's firings.
};

/// A mapping's target side, and what a source asks of it. A Pick names a firing by its demand and tuple.
struct Problem {
    /// The mapping must be free of errors, and outlive this. Throws a Failure for what kinds cannot express.
    explicit Problem(const ir::Program& checked);
    Problem(const Problem&) = delete;
    Problem& operator=(const Problem&) = delete;

    /// Finds or adds it, and returns its index.
    std::size_t demandFor(std::size_t rule, const Presence& presence);
    /// Adds a demand for each rule with no value missing.
    void expectFullFirings();
    /// Rules fire in their order, with a value for each of their columns.
    void fire(std::size_t rule, Tuple tuple);

    [[nodiscard]] Tuple tuple(Pick firing) const { return demands[firing.part].tuples[firing.row]; }
    [[nodiscard]] const RuleForm& formOf(std::size_t demand) const { return forms[demands[demand].rule]; }
    /// The first rule, or else the schema.
    [[nodiscard]] Span where() const;

    const ir::Program& mapping;
    Values values;
    std::vector<RuleForm> forms;
    Grammar grammar;
    std::deque<Demand> demands;
    std::vector<Pick> firings;
    std::vector<std::size_t> firingCounts; ///< By rule.

private:
    std::map<std::pair<std::size_t, Presence>, std::size_t> m_demandNumbers;
};

} // namespace espalier::synthesis
