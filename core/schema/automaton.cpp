#include "schema/automaton.h"

#include "base/stated_limits.h"

#include <algorithm>

namespace espalier::schema {

Automaton::Automaton(const Particle& root, std::size_t slotCount) : m_slotCount(slotCount)
{
    intern({Operator::Nothing});
    intern({.op = Operator::Empty, .nullable = true});
    m_start = compile(root);
}

Automaton::State Automaton::next(State state, SlotId slot)
{
    const std::uint64_t key = state * m_slotCount + slot;
    if (const auto known = m_transitions.find(key); known != m_transitions.end())
        return known->second;
    const State result = derive(state, slot);
    m_transitions.emplace(key, result);
    return result;
}

void Automaton::addFirstSlots(State state, std::vector<SlotId>& slots) const
{
    for (; m_terms[state].op == Operator::Then; state = m_terms[state].operands[1]) {
        addFirstSlots(m_terms[state].operands[0], slots);
        if (!accepts(m_terms[state].operands[0]))
            return;
    }
    if (m_terms[state].op == Operator::Slot)
        slots.push_back(m_terms[state].min);
    for (const State operand : m_terms[state].operands)
        addFirstSlots(operand, slots);
}

std::vector<std::pair<SlotId, Automaton::State>> Automaton::successors(State state)
{
    std::vector<std::pair<SlotId, State>> ways;
    for (std::vector<SlotId> slots; state != dead; slots.clear()) {
        const bool isChain = m_terms[state].op == Operator::Then;
        const State first = isChain ? m_terms[state].operands[0] : state;
        const State rest = isChain ? m_terms[state].operands[1] : empty;
        addFirstSlots(first, slots);
        for (const SlotId slot : slots)
            ways.emplace_back(slot, then(next(first, slot), rest));
        state = isChain && accepts(first) ? rest : dead;
    }
    std::ranges::sort(ways);
    std::vector<std::pair<SlotId, State>> found;
    for (const auto& [slot, to] : ways) {
        if (!found.empty() && found.back().first == slot)
            found.back().second = anyOfJoined({found.back().second, to});
        else if (to != dead)
            found.emplace_back(slot, to);
    }
    return found;
}

std::vector<SlotId> Automaton::expected(State state)
{
    std::vector<SlotId> slots;
    for (const auto& [slot, to] : successors(state))
        slots.push_back(slot);
    return slots;
}

Automaton::State Automaton::intern(Term term)
{
    term.counts = (term.op == Operator::Repeat && (term.min > 1 || (term.max > 1 && term.max != unbounded))) ||
                  std::ranges::any_of(term.operands, [this](State operand) { return m_terms[operand].counts; });
    const auto [entry, isNew] = m_known.emplace(term, static_cast<State>(m_terms.size()));
    if (isNew) {
        limits::contentModelStates.enforce(m_terms.size(), {});
        m_terms.push_back(std::move(term));
    }
    return entry->second;
}

Automaton::State Automaton::compile(const Particle& particle)
{
    std::vector<State> parts;
    for (const Particle& child : particle.children)
        parts.push_back(compile(child));
    State body = empty;
    switch (particle.kind) {
    case Particle::Kind::Slot: body = intern({.op = Operator::Slot, .min = particle.slot}); break;
    case Particle::Kind::Choice: body = anyOf(parts); break;
    case Particle::Kind::All: body = shuffle(parts); break;
    case Particle::Kind::Sequence:
        for (auto part = parts.rbegin(); part != parts.rend(); ++part)
            body = then(*part, body);
    }
    return repeat(body, particle.occurs);
}

Automaton::State Automaton::then(State first, State rest)
{
    if (first == dead || rest == dead)
        return dead;
    if (first == empty || rest == empty)
        return first == empty ? rest : first;
    return intern({.op = Operator::Then, .operands = {first, rest}, .nullable = accepts(first) && accepts(rest)});
}

Automaton::State Automaton::anyOf(const std::vector<State>& branches)
{
    // Flat, sorted and without repeats: this is what keeps the number of derivatives finite.
    std::vector<State> flat;
    for (const State branch : branches) {
        if (m_terms[branch].op == Operator::Or)
            flat.insert(flat.end(), m_terms[branch].operands.begin(), m_terms[branch].operands.end());
        else if (branch != dead)
            flat.push_back(branch);
    }
    std::ranges::sort(flat);
    flat.erase(std::unique(flat.begin(), flat.end()), flat.end());
    if (flat.size() <= 1)
        return flat.empty() ? dead : flat.front();
    const bool nullable = std::ranges::any_of(flat, [this](State branch) { return accepts(branch); });
    return intern({.op = Operator::Or, .operands = std::move(flat), .nullable = nullable});
}

/// Under nested counts such as (a{1,9}){1,9}, the children so far can be shared among the rounds in many ways. Were
/// each a branch of its own, every further child would take longer than the one before.
Automaton::State Automaton::anyOfJoined(const std::vector<State>& branches)
{
    const State all = anyOf(branches);
    if (m_terms[all].op != Operator::Or || !m_terms[all].counts)
        return all;
    std::vector<State> kept;
    for (State branch : std::vector(m_terms[all].operands)) {
        for (auto known = kept.begin(); known != kept.end() && m_terms[branch].counts;) {
            if (const std::optional<State> both = joined(*known, branch)) {
                branch = *both;
                kept.erase(known);
                known = kept.begin();
            } else {
                ++known;
            }
        }
        kept.push_back(branch);
    }
    return anyOf(kept);
}

/// One term that allows just what the two do, if they differ in no more than their counts allow.
std::optional<Automaton::State> Automaton::joined(State one, State other)
{
    if (covers(one, other))
        return one;
    if (covers(other, one))
        return other;
    const Operator op = m_terms[one].op;
    if (op != m_terms[other].op || (op != Operator::Then && op != Operator::Repeat))
        return std::nullopt;
    const Term a = m_terms[one]; // copies, as interning moves the terms
    const Term b = m_terms[other];
    if (op == Operator::Repeat) {
        const bool adjoin = a.operands == b.operands && a.min <= b.max + 1 && b.min <= a.max + 1;
        return adjoin ? std::optional(repeat(a.operands[0], {std::min(a.min, b.min), std::max(a.max, b.max)}))
                      : std::nullopt;
    }
    if (a.operands[1] == b.operands[1])
        return then(anyOfJoined({a.operands[0], b.operands[0]}), a.operands[1]);
    const std::optional<State> rest =
        a.operands[0] == b.operands[0] && a.counts ? joined(a.operands[1], b.operands[1]) : std::nullopt;
    return rest ? std::optional(then(a.operands[0], *rest)) : std::nullopt;
}

/// Whether their forms alone show that `wide` allows all that `narrow` does.
bool Automaton::covers(State wide, State narrow) const
{
    while (wide != narrow && m_terms[wide].op == Operator::Then && m_terms[narrow].op == Operator::Then) {
        if (!covers(m_terms[wide].operands[0], m_terms[narrow].operands[0]))
            return false;
        wide = m_terms[wide].operands[1];
        narrow = m_terms[narrow].operands[1];
    }
    const Term& outer = m_terms[wide];
    const Term& inner = m_terms[narrow];
    if (wide == narrow || (narrow == empty && outer.nullable))
        return true;
    if (!outer.counts && !inner.counts)
        return false;
    if (inner.op == Operator::Or)
        return std::ranges::all_of(inner.operands, [&](State branch) { return covers(wide, branch); });
    if (outer.op == Operator::Or)
        return std::ranges::any_of(outer.operands, [&](State branch) { return covers(branch, narrow); });
    return outer.op == Operator::Repeat && inner.op == Operator::Repeat && outer.operands == inner.operands &&
           outer.min <= inner.min && inner.max <= outer.max;
}

Automaton::State Automaton::repeat(State body, Occurs occurs)
{
    if (occurs.max == 0 || body == empty || (body == dead && occurs.min == 0))
        return empty;
    if (body == dead || occurs == Occurs{1, 1})
        return body;
    const Count min = accepts(body) ? 0 : occurs.min;
    return intern({Operator::Repeat, {body}, min, occurs.max, min == 0});
}

Automaton::State Automaton::shuffle(std::vector<State> members)
{
    std::erase(members, empty);
    if (std::ranges::find(members, dead) != members.end())
        return dead;
    if (members.size() <= 1)
        return members.empty() ? empty : members.front();
    const bool nullable = std::ranges::all_of(members, [this](State member) { return accepts(member); });
    return intern({.op = Operator::Shuffle, .operands = std::move(members), .nullable = nullable});
}

/// A choice may be among thousands of names, so those are searched and not tried.
void Automaton::deriveChoice(State choice, SlotId slot, std::vector<State>& ways)
{
    const auto single = m_known.find({.op = Operator::Slot, .min = slot});
    if (single != m_known.end() && std::ranges::binary_search(m_terms[choice].operands, single->second))
        ways.push_back(empty);
    const auto [groups, isNew] = m_groupsInChoice.try_emplace(choice);
    if (isNew) {
        std::ranges::copy_if(m_terms[choice].operands, std::back_inserter(groups->second),
                             [this](State branch) { return m_terms[branch].op != Operator::Slot; });
    }
    for (const State group : groups->second)
        ways.push_back(derive(group, slot));
}

Automaton::State Automaton::derive(State state, SlotId slot)
{
    std::vector<State> ways;
    // A long sequence is a long chain of Then, so it is walked rather than recursed into.
    while (m_terms[state].op == Operator::Then) {
        const State first = m_terms[state].operands[0];
        const State rest = m_terms[state].operands[1];
        ways.push_back(then(derive(first, slot), rest));
        state = accepts(first) ? rest : dead;
    }
    if (m_terms[state].op == Operator::Or) {
        deriveChoice(state, slot, ways);
        return anyOfJoined(ways);
    }
    const Term term = m_terms[state]; // a copy, as interning moves the terms
    if (term.op == Operator::Slot && term.min == slot)
        ways.push_back(empty);
    for (std::size_t i = 0; i < term.operands.size(); ++i) {
        const State derived = derive(term.operands[i], slot);
        if (derived == dead)
            continue;
        if (term.op == Operator::Repeat) {
            const Occurs left{term.min == 0 ? 0 : term.min - 1, term.max == unbounded ? unbounded : term.max - 1};
            ways.push_back(then(derived, repeat(term.operands[i], left)));
        } else {
            std::vector<State> members = term.operands;
            members[i] = derived;
            ways.push_back(shuffle(std::move(members)));
        }
    }
    return anyOfJoined(ways);
}

} // namespace espalier::schema
