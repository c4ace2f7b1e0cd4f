#pragma once

#include "schema/content_model.h"

#include <map>
#include <unordered_map>

namespace espalier::schema {

/// A deterministic automaton for a content model, whose states are made only when content reaches them.
/// A state is what is left of the expression (Brzozowski's derivative), so counts and `all` groups cost nothing in
/// advance, and a model need not be unambiguous.
class Automaton {
public:
    using State = std::uint32_t;
    /// The state that nothing leads out of.
    static constexpr State dead = 0;

    Automaton(const Particle& root, std::size_t slotCount);

    [[nodiscard]] State start() const { return m_start; }
    [[nodiscard]] bool accepts(State state) const { return m_terms[state].nullable; }
    State next(State state, SlotId slot);
    /// The state that allows what either of two does.
    State either(State one, State other) { return anyOf({one, other}); }
    /// The slots that may come next, each with its state, in one pass over this one.
    std::vector<std::pair<SlotId, State>> successors(State state);
    /// The slots that may come next.
    std::vector<SlotId> expected(State state);

private:
    enum class Operator { Nothing, Empty, Slot, Then, Or, Repeat, Shuffle };

    struct Term {
        Operator op = Operator::Nothing;
        std::vector<State> operands;
        Count min = 0; ///< Or the slot.
        Count max = 0;
        bool nullable = false;
        bool counts = false; ///< Whether it holds a repetition with a bound above 1.

        auto operator<=>(const Term&) const = default;
    };

    static constexpr State empty = 1;

    State intern(Term term);
    State compile(const Particle& particle);
    State then(State first, State rest);
    State anyOf(const std::vector<State>& branches);
    State anyOfJoined(const std::vector<State>& branches);
    std::optional<State> joined(State one, State other);
    [[nodiscard]] bool covers(State wide, State narrow) const;
    State repeat(State body, Occurs occurs);
    State shuffle(std::vector<State> members);
    void addFirstSlots(State state, std::vector<SlotId>& slots) const;
    State derive(State state, SlotId slot);
    void deriveChoice(State choice, SlotId slot, std::vector<State>& ways);

    std::size_t m_slotCount;
    std::vector<Term> m_terms;
    std::map<Term, State> m_known;
    std::unordered_map<std::uint64_t, State> m_transitions;
    std::map<State, std::vector<State>> m_groupsInChoice; ///< The branches that are more than a slot.
    State m_start = dead;
};

} // namespace espalier::schema
