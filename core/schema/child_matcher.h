#pragma once

#include "schema/automaton.h"
#include "xml/events.h"

namespace espalier::schema {

/// Follows the children of elements of one type, by name.
class ChildMatcher {
public:
    /// How far the children of one element have come.
    struct Progress {
        Automaton::State state = Automaton::dead;
        std::vector<Count> counts;
    };

    /// The model must outlive this.
    explicit ChildMatcher(const ContentModel& model);

    void reset(Progress& progress) const;
    /// Moves past a child and returns its slot, if the model allows it next.
    const Slot* advance(Progress& progress, const xml::NameView& name);
    /// The same, but as if required children before it were not missing.
    const Slot* advanceOverGap(Progress& progress, const xml::NameView& name);
    [[nodiscard]] bool isComplete(const Progress& progress) const { return m_automaton.accepts(progress.state); }
    std::vector<const Slot*> expected(const Progress& progress);

private:
    /// A transition by name that has been taken before.
    struct Move {
        const Slot* slot = nullptr;
        Automaton::State next = Automaton::dead;
    };

    const Slot* search(Progress& progress, const xml::NameView& name);
    bool tryAdvance(Progress& progress, SlotId slot);

    const ContentModel& m_model;
    /// Large counts are kept here, by slot, rather than as a state each.
    std::vector<Count> m_caps;
    Automaton m_automaton;
    std::unordered_map<std::string_view, std::vector<SlotId>> m_slotsByName;
    std::vector<SlotId> m_wildcards;
    std::vector<std::vector<Move>> m_moves; ///< By state.
};

} // namespace espalier::schema
