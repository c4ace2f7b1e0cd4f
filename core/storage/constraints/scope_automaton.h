#pragma once

#include "storage/constraints/row_layout.h"

namespace espalier::storage {

/// Reads the selectors of xs:key, xs:unique and xs:keyref backwards. From a row it climbs the ledger, and names each
/// scope in which a constraint selects one of the row's members.
class ScopeAutomaton {
public:
    /// As espalier_key spells it.
    enum class Role { Reference, Unique, Referable, Broken };

    /// A scope of a constraint, or else the state to go on in.
    struct Outcome {
        std::optional<std::size_t> state;
        const schema::IdentityConstraint* constraint = nullptr;
        /// In a step, 0 is the row that is left, and any other a member of the row above it.
        std::size_t member = 0;
        Role role = Role::Unique;
    };
    struct Step {
        std::size_t state = 0;
        const ChildList* list = nullptr;
        std::string symbol;
        Outcome outcome;
    };
    struct Selection {
        const schema::IdentityConstraint* constraint = nullptr;
        RowLayout::Place place;
        std::vector<Outcome> starts;
    };

    ScopeAutomaton(const Grammar& grammar, const RowLayout& layout);

    // Both have only what can lead to a scope.
    std::vector<Selection> selections;
    std::vector<Step> steps;

private:
    /// With no path it looks for the scopes of a keyref, above one of its key.
    struct State {
        const schema::IdentityConstraint* constraint = nullptr;
        const schema::Path* path = nullptr;
        std::size_t stepsLeft = 0;
    };
    struct Home {
        const ChildList* list = nullptr;
        std::string symbol;
        RowLayout::Place holder;
    };
    using Visit = std::pair<std::size_t, TypeIndex>;

    std::size_t numberOf(const State& state);
    void select(const schema::IdentityConstraint& constraint, RowLayout::Place place);
    /// Passes one element on the way up.
    std::vector<Outcome> pass(std::size_t number, TypeIndex parent, const std::string& label, std::size_t member);
    /// Goes on through the inlined elements, up to the row's own.
    std::vector<Outcome> climb(std::vector<Outcome> outcomes, RowLayout::Place from);
    /// Adds the steps from these states in a row, and from all that they lead to.
    void explore(const std::vector<Outcome>& outcomes, TypeIndex row);
    void prune();

    const Grammar& m_grammar;
    const RowLayout& m_layout;
    std::map<xml::Name, const schema::IdentityConstraint*> m_constraints;
    std::map<TypeIndex, std::vector<Home>> m_homes;
    std::vector<State> m_states;
    std::map<std::tuple<const schema::IdentityConstraint*, const schema::Path*, std::size_t>, std::size_t> m_numbers;
    std::map<Visit, std::vector<std::pair<Step, TypeIndex>>> m_visits; ///< With the row that each step leads to.
};

/// Whether an element with this label passes the test.
bool passes(const schema::NameTest& test, const std::string& label, const Grammar& grammar);

} // namespace espalier::storage
