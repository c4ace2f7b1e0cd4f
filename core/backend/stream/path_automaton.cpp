#include "backend/stream/path_automaton.h"

#include "backend/stream/declined.h"

#include <algorithm>

namespace espalier::backend::stream {

PathAutomaton::State& PathAutomaton::stateFor(PathIds paths, PathIds pending)
{
    // Many `//` in a recursive schema can make exponentially many.
    constexpr std::size_t mostStates = 50'000;
    if (m_states.size() > mostStates)
        throw Declined();
    const auto [entry, isNew] = m_states.try_emplace({paths, pending});
    if (isNew) {
        entry->second.paths = std::move(paths);
        entry->second.pending = std::move(pending);
        describe(entry->second);
    }
    return entry->second;
}

void PathAutomaton::describe(State& state) const
{
    std::set<LabelId> labels;
    for (const PathId id : state.paths) {
        const Path& path = m_paths[id];
        state.isPassing |= path.isPassing;
        state.wantsText |= path.wantsText;
        state.wantsLine |= path.wantsLine;
        if (path.isRecord)
            state.records.push_back(id);
        PathId top = id;
        while (top > Paths::passing && !m_paths[top].isPassing)
            top = m_paths[top].parent;
        // The way to a record needs no node.
        if (top == Paths::passing)
            continue;
        state.isHeld = true;
        for (const auto& [label, next] : path.next) {
            labels.insert(label);
            if (m_paths.label(label).kind == Label::Kind::Descendant)
                state.pending.insert(next);
        }
    }
    for (const LabelId label : labels) {
        state.listOfLabel.resize(label - *labels.begin());
        state.listOfLabel.push_back(static_cast<std::uint32_t>(state.labels.size()));
        state.labels.push_back(label);
        const Label::Kind kind = m_paths.label(label).kind;
        state.wantsOwnText |= kind == Label::Kind::OwnText;
        if (kind == Label::Kind::Descendant)
            state.descendants.push_back(label);
        else if (kind != Label::Kind::Child && kind != Label::Kind::OwnText)
            state.properties.push_back(label);
    }
}

const PathAutomaton::Transition& PathAutomaton::addTransition(const State& state, const schema::ValidElement& element)
{
    Transition transition;
    PathIds reached;
    std::set<std::size_t> lists;
    for (const PathId id : state.paths) {
        for (const auto& [label, next] : m_paths[id].next) {
            if (m_paths.label(label).kind != Label::Kind::Child || !m_paths.label(label).takes(element, m_paths.schema))
                continue;
            reached.insert(next);
            // A record hangs from nothing.
            if (state.isHeld && m_paths[id].isPassing == state.isPassing && !m_paths[next].isRecord)
                lists.insert(state.listFor(label));
        }
    }
    std::set<LabelId> descendants;
    PathIds pending = state.pending;
    for (const PathId id : state.pending) {
        const Label& label = m_paths.label(m_paths[id].label);
        if (!label.takes(element, m_paths.schema))
            continue;
        reached.insert(id);
        descendants.insert(m_paths[id].label);
        if (label.takesOnlyOutermost)
            pending.erase(id);
    }
    if (!reached.empty() || !pending.empty())
        transition.next = &stateFor(std::move(reached), std::move(pending));
    transition.lists.assign(lists.begin(), lists.end());
    transition.descendants.assign(descendants.begin(), descendants.end());
    const State* next = transition.next;
    transition.isToValue = next && next->wantsText && !next->wantsOwnText && !next->wantsLine &&
                           next->properties.empty() && next->records.empty() && descendants.empty();
    return m_transitions.emplace_back(std::move(transition));
}

const PathAutomaton::Transition& PathAutomaton::next(State& state, const schema::ValidElement& element)
{
    if (element.element == schema::Schema::anyElement) {
        const Transition*& known = state.byName[std::string(element.name.local).append(" ").append(element.name.uri)];
        return known ? *known : *(known = &addTransition(state, element));
    }
    const auto found = state.byDeclaration.find(element.element);
    return found != state.byDeclaration.end()
               ? *found->second
               : *(state.byDeclaration[element.element] = &addTransition(state, element));
}

} // namespace espalier::backend::stream
