#pragma once

#include "schema/automaton.h"
#include "xml/events.h"

#include <memory>

namespace espalier::schema {

/// Follows the children of elements of one type, by name.
class ChildMatcher {
public:
    /// How far the children of one element have come.
    struct Progress {
        Automaton::State state = Automaton::dead;
        bool isComplete = false; ///< Whether the element may end here.
        std::vector<Count> counts;
    };

    /// A slot of the model. One whose name is declared in several ways is a match for each.
    struct Match : Slot {
        ElementId declaration = 0; ///< That of the slot, or a variant of it.
    };

    explicit ChildMatcher(const ContentModel& model);
    ChildMatcher(const ChildMatcher&) = delete;
    ChildMatcher& operator=(const ChildMatcher&) = delete;

    void reset(Progress& progress) const
    {
        progress.state = m_start.state;
        progress.isComplete = m_start.isComplete;
        if (!m_start.counts.empty())
            progress.counts = m_start.counts;
    }
    /// Moves past a child and returns its slot, if the model allows it next.
    const Match* advance(Progress& progress, const xml::NameView& name)
    {
        const Move& move = moveFor(progress.state, name.number);
        if (move.from != progress.state || move.name != name.number || name.number == 0)
            return advanceBySpelling(progress, name);
        return move.take(progress);
    }
    /// The same, but only a move that has been made before, and only if the slot is wanted.
    template <typename Predicate>
    const Match* advanceAsBefore(Progress& progress, xml::NameNumber name, Predicate isWanted)
    {
        const Move& move = moveFor(progress.state, name);
        const bool isKnown = move.from == progress.state && move.name == name && name != 0;
        return isKnown && isWanted(*move.slot) ? move.take(progress) : nullptr;
    }
    /// As advance(), but as if required children before it were not missing.
    const Match* advanceOverGap(Progress& progress, const xml::NameView& name);
    std::vector<const Slot*> expected(const Progress& progress);
    /// The numbers of names hold for one document.
    void forgetNumbers();

private:
    /// A transition by name that has been taken before.
    struct Move {
        const Match* slot = nullptr;
        Automaton::State from = Automaton::dead;
        Automaton::State to = Automaton::dead;
        xml::NameNumber name = 0;
        bool completes = false;

        const Match* take(Progress& progress) const
        {
            progress.state = to;
            progress.isComplete = completes;
            return slot;
        }
    };

    Move& moveFor(Automaton::State state, std::uint32_t hashOfName)
    {
        constexpr std::uint32_t goldenRatio = 0x9E3779B9;
        return m_moves[((state << 16U) + hashOfName) * goldenRatio >> m_hashShift];
    }
    const Match* advanceBySpelling(Progress& progress, const xml::NameView& name);
    const Match* search(Progress& progress, const xml::NameView& name);
    bool tryAdvance(Progress& progress, SlotId slot);

    // All that the usual child needs stands together.
    alignas(64) Progress m_start;
    unsigned m_hashShift;
    std::vector<Move> m_moves; ///< The last one with each hash.

    std::vector<Move*> m_numbered; ///< Those that have had a name's number.
    std::vector<Match> m_matches;  ///< By the symbols of the automaton.
    /// Large counts are kept here, by slot, rather than as a state each.
    std::vector<Count> m_caps;
    Automaton m_automaton;
    std::unordered_map<std::string_view, std::vector<SlotId>> m_slotsByName;
    std::vector<SlotId> m_wildcards;
};

/// Those of a schema's types, each made on first use.
class ChildMatchers {
public:
    explicit ChildMatchers(std::size_t typeCount) : m_byType(typeCount) {}

    ChildMatcher& of(std::size_t type, const ContentModel& model);
    void startDocument();

private:
    std::vector<std::unique_ptr<ChildMatcher>> m_byType;
    std::vector<ChildMatcher*> m_made;
};

} // namespace espalier::schema
