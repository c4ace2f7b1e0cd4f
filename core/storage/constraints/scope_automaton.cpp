#include "storage/constraints/scope_automaton.h"

#include <algorithm>
#include <utility>

namespace espalier::storage {

using schema::IdentityConstraint;

bool passes(const schema::NameTest& test, const std::string& label, const Grammar& grammar)
{
    const std::string home = grammar.home().value_or("");
    const xml::NameView name = nameOf(label, home);
    return test.matches(name.uri, name.local);
}

ScopeAutomaton::ScopeAutomaton(const Grammar& grammar, const RowLayout& layout) : m_grammar(grammar), m_layout(layout)
{
    for (const schema::Element& element : grammar.source().schema().elements) {
        for (const IdentityConstraint& constraint : element.constraints)
            m_constraints.emplace(constraint.name, &constraint);
    }
    std::vector<RowLayout::Place> places;
    for (const auto& [row, members] : layout.rows) {
        for (const auto& [number, member] : members) {
            places.push_back({row, number});
            for (const ChildList* list : member.lists) {
                for (const auto& [symbol, type] : list->children)
                    m_homes[type].push_back({list, symbol, places.back()});
            }
        }
    }
    m_homes.erase(untypedType);
    m_homes.erase(textRunType);
    for (const auto& [name, constraint] : m_constraints) {
        for (const RowLayout::Place place : places)
            select(*constraint, place);
    }
    prune();
}

std::size_t ScopeAutomaton::numberOf(const State& state)
{
    const auto [entry, isNew] = m_numbers.try_emplace({state.constraint, state.path, state.stepsLeft}, m_states.size());
    if (isNew)
        m_states.push_back(state);
    return entry->second;
}

void ScopeAutomaton::select(const IdentityConstraint& constraint, RowLayout::Place place)
{
    std::vector<Outcome> starts;
    for (const schema::Path& path : constraint.selector.alternatives)
        starts.push_back({numberOf({&constraint, &path, path.elements.size()})});
    starts = climb(std::move(starts), place);
    explore(starts, place.row);
    if (!starts.empty())
        selections.push_back({&constraint, place, std::move(starts)});
}

std::vector<ScopeAutomaton::Outcome> ScopeAutomaton::pass(std::size_t number, TypeIndex parent,
                                                          const std::string& label, std::size_t member)
{
    const State state = m_states[number];
    if (state.stepsLeft > 0) {
        if (!passes(state.path->elements[state.stepsLeft - 1], label, m_grammar))
            return {};
        return {{numberOf({state.constraint, state.path, state.stepsLeft - 1})}};
    }
    const schema::Slot& slot = m_grammar[parent].definition->model.slots[m_grammar[parent].slotOfLabel.at(label)];
    const auto declares = [&](const IdentityConstraint& constraint) {
        return std::ranges::count(m_grammar.source().schema().elements[slot.element].constraints, constraint.name,
                                  &IdentityConstraint::name) > 0;
    };
    std::vector<Outcome> outcomes;
    if (!state.path || state.path->anyDepth)
        outcomes.push_back({number});
    if (!declares(*state.constraint))
        return outcomes;
    const bool refers = state.constraint->kind == IdentityConstraint::Kind::Reference;
    outcomes.push_back({{},
                        state.constraint,
                        member,
                        !state.path ? Role::Referable
                        : refers    ? Role::Reference
                                    : Role::Unique});
    for (const auto& [name, other] : m_constraints) {
        if (other->kind == IdentityConstraint::Kind::Reference && other->referredKey == state.constraint->name &&
            !refers)
            std::ranges::copy(pass(numberOf({other}), parent, label, member), std::back_inserter(outcomes));
    }
    return outcomes;
}

std::vector<ScopeAutomaton::Outcome> ScopeAutomaton::climb(std::vector<Outcome> outcomes, RowLayout::Place from)
{
    for (; from.member != 0; from.member = m_layout.at(from).holder) {
        const RowLayout::Member& member = m_layout.at(from);
        const TypeIndex parent = m_layout.at({from.row, member.holder}).type;
        for (const Outcome& each : std::exchange(outcomes, {})) {
            std::ranges::copy(each.state ? pass(*each.state, parent, member.label, from.member) : std::vector{each},
                              std::back_inserter(outcomes));
        }
    }
    return outcomes;
}

void ScopeAutomaton::explore(const std::vector<Outcome>& outcomes, TypeIndex row)
{
    std::vector<Visit> open;
    const auto reach = [&](const Outcome& outcome, TypeIndex at) {
        if (outcome.state && m_visits.try_emplace({*outcome.state, at}).second)
            open.emplace_back(*outcome.state, at);
    };
    for (const Outcome& each : outcomes)
        reach(each, row);
    while (!open.empty()) {
        const Visit visit = open.back();
        open.pop_back();
        for (const Home& home : m_homes[visit.second]) {
            const TypeIndex parent = m_layout.at(home.holder).type;
            for (const Outcome& each : climb(pass(visit.first, parent, home.symbol, 0), home.holder)) {
                m_visits[visit].emplace_back(Step{visit.first, home.list, home.symbol, each}, home.holder.row);
                reach(each, home.holder.row);
            }
        }
    }
}

void ScopeAutomaton::prune()
{
    std::set<Visit> useful;
    const auto isUseful = [&](const Outcome& outcome, TypeIndex row) {
        return !outcome.state || useful.contains({*outcome.state, row});
    };
    for (bool hasGrown = true; std::exchange(hasGrown, false);) {
        for (const auto& [visit, own] : m_visits) {
            if (std::ranges::any_of(own, [&](const auto& each) { return isUseful(each.first.outcome, each.second); }))
                hasGrown = useful.insert(visit).second || hasGrown;
        }
    }
    for (const auto& [visit, own] : m_visits) {
        for (const auto& [step, row] : own) {
            if (isUseful(step.outcome, row))
                steps.push_back(step);
        }
    }
    for (Selection& selection : selections)
        std::erase_if(selection.starts, [&](const Outcome& each) { return !isUseful(each, selection.place.row); });
    std::erase_if(selections, [](const Selection& each) { return each.starts.empty(); });
}

} // namespace espalier::storage
