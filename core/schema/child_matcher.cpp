#include "schema/child_matcher.h"

#include <algorithm>

namespace espalier::schema {
namespace {

/// Takes the large upper bounds out of the particle where a plain counter says the same.
void liftCounts(Particle& particle, const std::vector<std::size_t>& mentions, std::vector<Count>& caps)
{
    constexpr Count large = 64;
    if (particle.kind == Particle::Kind::Slot && mentions[particle.slot] == 1 && particle.occurs.max > large &&
        particle.occurs.max != unbounded) {
        caps.resize(mentions.size(), unbounded);
        caps[particle.slot] = particle.occurs.max;
        particle.occurs.max = unbounded;
    }
    if (particle.occurs.max == 1) {
        for (Particle& child : particle.children)
            liftCounts(child, mentions, caps);
    }
}

Automaton automatonWithCaps(const ContentModel& model, std::vector<Count>& caps)
{
    Particle root = model.root;
    liftCounts(root, model.mentions(), caps);
    return {root, model.slots.size()};
}

} // namespace

ChildMatcher::ChildMatcher(const ContentModel& model) : m_model(model), m_automaton(automatonWithCaps(model, m_caps))
{
    for (SlotId slot = 0; slot < model.slots.size(); ++slot) {
        if (model.slots[slot].wildcard)
            m_wildcards.push_back(slot);
        else
            m_slotsByName[model.slots[slot].name.local].push_back(slot);
    }
}

void ChildMatcher::reset(Progress& progress) const
{
    progress.state = m_automaton.start();
    if (!m_caps.empty())
        progress.counts.assign(m_caps.size(), 0);
}

bool ChildMatcher::tryAdvance(Progress& progress, SlotId slot)
{
    const Automaton::State next = m_automaton.next(progress.state, slot);
    if (next == Automaton::dead || (!m_caps.empty() && progress.counts[slot] == m_caps[slot]))
        return false;
    progress.state = next;
    if (!m_caps.empty())
        ++progress.counts[slot];
    return true;
}

const Slot* ChildMatcher::advance(Progress& progress, const xml::NameView& name)
{
    // Few names follow any one state, and those are compared faster than one is hashed.
    constexpr std::size_t few = 8;
    if (progress.state >= m_moves.size())
        m_moves.resize(progress.state + 1);
    std::vector<Move>& moves = m_moves[progress.state];
    for (const Move& move : moves) {
        if (move.slot->name.local == name.local && move.slot->name.uri == name.uri) {
            progress.state = move.next;
            return move.slot;
        }
    }
    const Slot* slot = search(progress, name);
    if (slot && !slot->wildcard && m_caps.empty() && moves.size() < few)
        moves.push_back({slot, progress.state});
    return slot;
}

const Slot* ChildMatcher::search(Progress& progress, const xml::NameView& name)
{
    const auto named = m_slotsByName.find(name.local);
    for (const SlotId slot : named == m_slotsByName.end() ? std::span<const SlotId>() : named->second) {
        if (m_model.slots[slot].name.uri == name.uri && tryAdvance(progress, slot))
            return &m_model.slots[slot];
    }
    for (const SlotId slot : m_wildcards) {
        if (m_model.slots[slot].wildcard->allows(name.uri) && tryAdvance(progress, slot))
            return &m_model.slots[slot];
    }
    return nullptr;
}

const Slot* ChildMatcher::advanceOverGap(Progress& progress, const xml::NameView& name)
{
    constexpr std::size_t mostStates = 200;
    if (!m_slotsByName.contains(name.local))
        return nullptr;
    std::vector<Automaton::State> states{progress.state};
    for (std::size_t i = 0; i < states.size() && i < mostStates; ++i) {
        Progress supposed{states[i], progress.counts};
        if (const Slot* slot = advance(supposed, name)) {
            progress = std::move(supposed);
            return slot;
        }
        for (const SlotId missing : m_automaton.expected(states[i])) {
            const Automaton::State next = m_automaton.next(states[i], missing);
            if (std::ranges::find(states, next) == states.end())
                states.push_back(next);
        }
    }
    return nullptr;
}

std::vector<const Slot*> ChildMatcher::expected(const Progress& progress)
{
    std::vector<const Slot*> slots;
    for (const SlotId slot : m_automaton.expected(progress.state)) {
        if (m_caps.empty() || progress.counts[slot] < m_caps[slot])
            slots.push_back(&m_model.slots[slot]);
    }
    return slots;
}

} // namespace espalier::schema
