#include "schema/child_matcher.h"

#include <algorithm>
#include <bit>
#include <utility>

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

/// Gives each variant of a slot a symbol of its own.
void splitVariants(Particle& particle, std::vector<ChildMatcher::Match>& matches)
{
    if (particle.variant) {
        const auto known = std::ranges::find(matches, *particle.variant, &ChildMatcher::Match::declaration);
        const auto symbol = static_cast<SlotId>(known - matches.begin());
        if (known == matches.end())
            matches.push_back({matches[particle.slot], *particle.variant});
        particle.slot = symbol;
    }
    for (Particle& child : particle.children)
        splitVariants(child, matches);
}

Automaton automatonOf(const ContentModel& model, std::vector<ChildMatcher::Match>& matches, std::vector<Count>& caps)
{
    for (const Slot& slot : model.slots)
        matches.push_back({slot, slot.element});
    Particle root = model.root;
    liftCounts(root, model.mentions(), caps);
    splitVariants(root, matches);
    if (!caps.empty())
        caps.resize(matches.size(), unbounded);
    return {root, matches.size()};
}

/// Enough to tell most names of one content model apart.
std::uint32_t roughHash(std::string_view name)
{
    const auto byteAt = [&](std::size_t index) {
        return static_cast<std::uint32_t>(static_cast<unsigned char>(name[index]));
    };
    return name.empty() ? 0 : static_cast<std::uint32_t>(name.size()) + 31 * byteAt(0) + 257 * byteAt(name.size() - 1);
}

/// Room for many times the moves that a model usually has, so that few share a hash.
unsigned hashBitsFor(const ContentModel& model)
{
    constexpr unsigned most = 10;
    return std::min(most, static_cast<unsigned>(std::bit_width(16 * model.slots.size() + 1)));
}

} // namespace

ChildMatcher::ChildMatcher(const ContentModel& model)
    : m_hashShift(32 - hashBitsFor(model)), m_moves(1U << hashBitsFor(model)),
      m_automaton(automatonOf(model, m_matches, m_caps))
{
    m_start = {m_automaton.start(), m_automaton.accepts(m_automaton.start()), std::vector<Count>(m_caps.size())};
    for (SlotId slot = 0; slot < m_matches.size(); ++slot) {
        if (m_matches[slot].wildcard)
            m_wildcards.push_back(slot);
        else
            m_slotsByName[m_matches[slot].name.local].push_back(slot);
    }
}

bool ChildMatcher::tryAdvance(Progress& progress, SlotId slot)
{
    const Automaton::State next = m_automaton.next(progress.state, slot);
    if (next == Automaton::dead || (!m_caps.empty() && progress.counts[slot] == m_caps[slot]))
        return false;
    progress.state = next;
    progress.isComplete = m_automaton.accepts(next);
    if (!m_caps.empty())
        ++progress.counts[slot];
    return true;
}

const ChildMatcher::Match* ChildMatcher::advanceBySpelling(Progress& progress, const xml::NameView& name)
{
    const Automaton::State from = progress.state;
    Move& move = moveFor(from, name.number != 0 ? name.number : roughHash(name.local));
    const auto noteNumber = [&] {
        if (move.name == 0 && name.number != 0)
            m_numbered.push_back(&move);
        move.name = name.number;
    };
    if (move.slot && move.from == from && move.slot->name.local == name.local && move.slot->name.uri == name.uri) {
        noteNumber();
        return move.take(progress);
    }
    const Match* slot = search(progress, name);
    if (slot && m_caps.empty() && (!slot->wildcard || name.number != 0)) {
        noteNumber();
        move = {slot, from, progress.state, name.number, progress.isComplete};
    }
    return slot;
}

void ChildMatcher::forgetNumbers()
{
    for (Move* move : std::exchange(m_numbered, {}))
        move->name = 0;
}

const ChildMatcher::Match* ChildMatcher::search(Progress& progress, const xml::NameView& name)
{
    const auto named = m_slotsByName.find(name.local);
    const Automaton::State from = progress.state;
    const Match* first = nullptr;
    for (const SlotId slot : named == m_slotsByName.end() ? std::span<const SlotId>() : named->second) {
        if (m_matches[slot].name.uri != name.uri)
            continue;
        if (first) {
            // In an ambiguous model, only later children tell which variant this one is.
            progress.state = m_automaton.either(progress.state, m_automaton.next(from, slot));
            progress.isComplete = m_automaton.accepts(progress.state);
        } else if (tryAdvance(progress, slot)) {
            first = &m_matches[slot];
        }
    }
    if (first)
        return first;
    for (const SlotId slot : m_wildcards) {
        if (m_matches[slot].wildcard->allows(name.uri) && tryAdvance(progress, slot))
            return &m_matches[slot];
    }
    return nullptr;
}

const ChildMatcher::Match* ChildMatcher::advanceOverGap(Progress& progress, const xml::NameView& name)
{
    constexpr std::size_t mostStates = 200;
    if (!m_slotsByName.contains(name.local))
        return nullptr;
    std::vector<Automaton::State> states{progress.state};
    for (std::size_t i = 0; i < states.size() && i < mostStates; ++i) {
        Progress supposed{.state = states[i], .counts = progress.counts};
        if (const Match* slot = advance(supposed, name)) {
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
            slots.push_back(&m_matches[slot]);
    }
    return slots;
}

ChildMatcher& ChildMatchers::of(std::size_t type, const ContentModel& model)
{
    if (!m_byType[type]) {
        m_byType[type] = std::make_unique<ChildMatcher>(model);
        m_made.push_back(m_byType[type].get());
    }
    return *m_byType[type];
}

void ChildMatchers::startDocument()
{
    std::ranges::for_each(m_made, &ChildMatcher::forgetNumbers);
}

} // namespace espalier::schema
