#include "backend/xquery/grouping/content_needs.h"

#include "schema/content_fitter.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

using schema::Particle;

class NeedFinder {
public:
    using Children = ContentNeeds::Children;

    NeedFinder(const schema::ContentFitter& fitter, const std::vector<Children>& takers,
               const std::function<bool(PlaceId)>& isGiven)
        : m_nodes(fitter.nodes()), m_takers(takers), m_isGiven(isGiven)
    {
    }

    /// `around` says when the group that holds the particle is entered. Returns false if it takes a search.
    bool visit(std::size_t id, const ContentNeeds::Need& around)
    {
        const Particle& particle = *m_nodes[id].particle;
        ContentNeeds::Need entered = schema::isNullable(particle) ? ContentNeeds::Need{givenIn(id)} : around;
        if (entered.withAnyOf && entered.withAnyOf->empty())
            return true;
        if (particle.occurs.min > 1)
            return false;
        if (particle.kind == Particle::Kind::Slot)
            return particle.occurs.min == 0 || require(particle.slot, std::move(entered));
        if (schema::isFree(particle) && schema::isNullable(particle))
            return true;
        const bool isChoice = particle.kind == Particle::Kind::Choice;
        if (particle.occurs.max > 1 && !(isChoice && schema::isFree(particle)))
            return false;
        return isChoice ? visitChoice(id, entered) : std::ranges::all_of(m_nodes[id].children, [&](std::size_t child) {
            return visit(child, entered);
        });
    }

    ContentNeeds result;

private:
    /// A branch is entered if a child in it is present. Without any, the cheapest is.
    bool visitChoice(std::size_t id, const ContentNeeds::Need& entered)
    {
        Children earlier;
        for (const std::size_t branch : m_nodes[id].children) {
            const Children own = givenIn(branch);
            if (!own.empty() && !earlier.empty() && m_nodes[id].particle->occurs.max == 1)
                result.exclusions.emplace_back(earlier, own);
            earlier.insert(earlier.end(), own.begin(), own.end());
            ContentNeeds::Need taken{own};
            if (branch == m_nodes[id].cheapestChild && !schema::isNullable(*m_nodes[id].particle)) {
                taken = entered;
                std::ranges::copy_if(givenIn(id), std::back_inserter(taken.withNoneOf),
                                     [&](PlaceId each) { return std::ranges::count(own, each) == 0; });
            }
            if (!visit(branch, taken))
                return false;
        }
        return true;
    }

    bool require(schema::SlotId slot, ContentNeeds::Need need)
    {
        if (m_takers[slot].size() != 1)
            return false;
        const PlaceId child = m_takers[slot].front();
        // Beside a child that excludes it, it could only be needed in an element that has no valid content anyway.
        const auto isOfNoUse = [&](PlaceId each) {
            return each == child || std::ranges::count(need.withNoneOf, each) > 0;
        };
        if (need.withAnyOf)
            std::erase_if(*need.withAnyOf, isOfNoUse);
        if (!need.withAnyOf || !need.withAnyOf->empty())
            result.needs.emplace(child, std::move(need));
        return true;
    }

    [[nodiscard]] Children givenIn(std::size_t id) const
    {
        Children given;
        if (const Particle& particle = *m_nodes[id].particle; particle.kind == Particle::Kind::Slot)
            std::ranges::copy_if(m_takers[particle.slot], std::back_inserter(given), m_isGiven);
        for (const std::size_t child : m_nodes[id].children)
            std::ranges::copy(givenIn(child), std::back_inserter(given));
        return given;
    }

    const std::vector<schema::ContentFitter::Node>& m_nodes;
    const std::vector<Children>& m_takers; ///< By slot.
    const std::function<bool(PlaceId)>& m_isGiven;
};

} // namespace

bool ContentNeeds::dependsOn(PlaceId child) const
{
    const auto has = [child](const Children& some) { return std::ranges::count(some, child) > 0; };
    return std::ranges::any_of(exclusions, [&](const auto& each) { return has(each.first) || has(each.second); }) ||
           std::ranges::any_of(needs, [&](const auto& each) {
               return (each.first == child && !each.second.isUnconditional()) ||
                      has(each.second.withAnyOf.value_or(Children())) || has(each.second.withNoneOf);
           });
}

std::optional<ContentNeeds> needsOf(PlaceId place, const Places& places, const std::function<bool(PlaceId)>& isGiven)
{
    const exchange::TargetTree& tree = places.target().tree;
    const Place& own = places[place];
    if (own.types != std::vector{tree.schema().elements[own.element].type})
        return std::nullopt;
    const schema::Type& type = tree.schema().typeOf(own.element);
    const std::vector<schema::Occurs> occurrences = type.model.occurrences();
    const std::vector<std::size_t> mentions = type.model.mentions();
    const schema::Counts sizes = tree.documentType().shapes->smallestInSlots(type.model);
    schema::Counts costs(sizes.size(), schema::unbounded);
    std::vector<ContentNeeds::Children> takers(sizes.size());
    for (const PlaceId child : own.children) {
        const Place& each = places[child];
        if (each.kind == Place::Kind::Attribute) {
            if (isGiven(child) && (each.isTypeAttribute() || !exchange::takesAttribute(type, each.name)))
                return std::nullopt;
            continue;
        }
        const std::optional<schema::SlotId> slot = exchange::slotFor(type, each.name);
        if (!slot || mentions[*slot] != 1 || (occurrences[*slot].max == 1) != each.isSingle ||
            (type.model.slots[*slot].wildcard && occurrences[*slot] != schema::Occurs{0, schema::unbounded}))
            return std::nullopt;
        takers[*slot].push_back(child);
        costs[*slot] = sizes[*slot];
    }
    const schema::ContentFitter fitter(type.model, costs);
    NeedFinder finder(fitter, takers, isGiven);
    if (!finder.visit(0, {}))
        return std::nullopt;
    for (const PlaceId child : own.children) {
        if (places.isRequired(child))
            finder.result.needs[child] = {};
    }
    return std::move(finder.result);
}

} // namespace espalier::backend::xq
