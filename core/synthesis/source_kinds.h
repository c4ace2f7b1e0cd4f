#pragma once

#include "synthesis/search.h"

/// In an absolutely consistent mapping, which has a solution for every valid source, the constants of the target's
/// kind depend only on the values in the fixed part of the source's kind.
namespace espalier::synthesis {

/// The kinds of a mapping's source schema, and what its rules can read in each.
class SourceKinds {
public:
    /// For some variables, the constant of the source kind that each has. One that is absent can have any value.
    using Binding = std::map<ir::VariableId, std::size_t>;
    /// Pairs of constants.
    using Equalities = std::set<std::pair<std::size_t, std::size_t>>;

    /// How a rule can fire on a kind.
    struct Match {
        Binding binding;
        Equalities joins; ///< It does only if these hold.

        auto operator<=>(const Match&) const = default;
    };

    /// The mapping must outlive this. Throws a Failure if the budget does not suffice.
    SourceKinds(const ir::Program& mapping, Budget& budget, Orders orders = Orders::One);

    [[nodiscard]] const Grammar& grammar() const { return m_grammar; }
    [[nodiscard]] const Values& values() const { return m_values; }
    [[nodiscard]] const std::vector<Kind>& kinds() const { return m_kinds; }
    [[nodiscard]] const Flexibility& flexibility() const { return m_flexibility; }
    [[nodiscard]] bool isFlexible(std::size_t rule, ir::VariableId variable) const;

    /// By rule.
    [[nodiscard]] const std::vector<std::set<Match>>& matchesOn(std::size_t kind) const { return m_matches[kind]; }
    /// Whether a rule asks for an order of siblings.
    [[nodiscard]] bool readsOrder() const;

private:
    /// The required steps of a rule, with those that lead to at most one optional variable.
    struct Probe {
        std::size_t rule = 0;
        std::vector<ir::VariableId> variables;
        Goal goal;
    };

    void addProbe(std::size_t rule, std::vector<ir::VariableId> variables);
    [[nodiscard]] std::set<Match> matchesOf(const Probe& probe, const Ways& ways);

    const ir::Program& m_mapping;
    Values m_values;
    Grammar m_grammar;
    std::deque<Probe> m_probes;
    std::vector<Kind> m_kinds;
    std::vector<std::vector<std::set<Match>>> m_matches; ///< By kind and rule.
    std::set<std::pair<std::size_t, ir::VariableId>> m_flexible;
    Flexibility m_flexibility;
};

/// The clauses that cannot fail by a type or a count, without the checks of types that the source is sure to pass.
Potential surePotential(const Problem& problem, std::size_t demand, const Ways& ways, const Kind& kind);
/// The distinct tuples, with Any in the flexible columns. Their number does not grow with the source.
Tuples sourceConstants(const Tuples& tuples, const std::vector<bool>& isFlexible);

} // namespace espalier::synthesis
