#include "schema/content_model.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>

namespace espalier::schema {
namespace {

using Kind = Particle::Kind;

bool isTermNullable(const Particle& particle)
{
    if (particle.kind == Kind::Slot)
        return false;
    return particle.kind == Kind::Choice ? std::ranges::any_of(particle.children, isNullable)
                                         : std::ranges::all_of(particle.children, isNullable);
}

/// Whether each slot in the particle's term can be all that one pass through the term holds.
bool slotsStandAlone(const Particle& particle)
{
    if (particle.kind != Kind::Choice && particle.children.size() > 1 && !isTermNullable(particle))
        return false;
    return std::ranges::all_of(particle.children, [](const Particle& child) {
        return (child.occurs.min <= 1 || isTermNullable(child)) && slotsStandAlone(child);
    });
}

std::map<SlotId, Occurs> occurrencesIn(const Particle& particle)
{
    std::map<SlotId, Occurs> result;
    std::map<SlotId, std::size_t> branches;
    if (particle.kind == Kind::Slot)
        result[particle.slot] = {1, 1};
    for (const Particle& child : particle.children) {
        for (const auto& [slot, occurs] : occurrencesIn(child)) {
            ++branches[slot];
            const auto [entry, isNew] = result.emplace(slot, occurs);
            Occurs& known = entry->second;
            if (!isNew && particle.kind == Kind::Choice)
                known = {std::min(known.min, occurs.min), std::max(known.max, occurs.max)};
            else if (!isNew)
                known = {plus(known.min, occurs.min), plus(known.max, occurs.max)};
        }
    }
    for (auto& [slot, occurs] : result) {
        const bool avoidable = particle.kind == Kind::Choice && branches[slot] < particle.children.size();
        occurs = {avoidable ? 0 : times(occurs.min, particle.occurs.min), times(occurs.max, particle.occurs.max)};
    }
    return result;
}

void countMentions(const Particle& particle, std::vector<std::size_t>& counts)
{
    if (particle.kind == Kind::Slot)
        ++counts[particle.slot];
    for (const Particle& child : particle.children)
        countMentions(child, counts);
}

/// What a particle says about two slots. Where only neighbours count, `first` must end it and `second` begin it.
struct Order {
    bool hasFirst = false;
    bool hasSecond = false;
    bool found = false;
};

Order orderIn(const Particle& particle, SlotId first, SlotId second, bool neighbours)
{
    Order result;
    if (particle.kind == Kind::Slot)
        result = {particle.slot == first, particle.slot == second};
    bool reachedFromStart = true;
    for (const Particle& child : particle.children) {
        const Order inner = orderIn(child, first, second, neighbours);
        const bool parts = neighbours && particle.kind == Kind::Sequence && !isNullable(child);
        result.found = result.found || inner.found ||
                       (particle.kind != Kind::Choice && result.hasFirst && inner.hasSecond) ||
                       (particle.kind == Kind::All && inner.hasFirst && result.hasSecond);
        result.hasFirst = inner.hasFirst || (result.hasFirst && !parts);
        result.hasSecond = result.hasSecond || (inner.hasSecond && reachedFromStart);
        reachedFromStart = reachedFromStart && !parts;
    }
    result.found = result.found || (particle.occurs.max > 1 && result.hasFirst && result.hasSecond);
    return result;
}

std::string describeParticle(const Particle& particle, const std::vector<Slot>& slots)
{
    constexpr std::size_t mostShown = 16;
    if (particle.kind == Kind::Slot) {
        const Slot& slot = slots[particle.slot];
        return (slot.wildcard ? "ANY" : slot.name.local) + occursMark(particle.occurs);
    }
    std::vector<std::string> parts;
    for (const Particle& child : particle.children) {
        parts.push_back(parts.size() < mostShown ? describeParticle(child, slots) : "…");
        if (parts.size() > mostShown)
            break;
    }
    const std::string_view sequenceOrAll = particle.kind == Kind::All ? " & " : ", ";
    return '(' + joined(parts, particle.kind == Kind::Choice ? " | " : sequenceOrAll) + ')' +
           occursMark(particle.occurs);
}

} // namespace

std::string occursMark(Occurs occurs)
{
    if (occurs.min <= 1 && occurs.max == 1)
        return occurs.min == 0 ? "?" : "";
    if (occurs.min <= 1 && occurs.max == unbounded)
        return occurs.min == 0 ? "*" : "+";
    return '{' + std::to_string(occurs.min) + ',' + (occurs.max == unbounded ? "" : std::to_string(occurs.max)) + '}';
}

bool Wildcard::allows(std::string_view uri) const
{
    return (std::ranges::find(uris, uri) == uris.end()) == excludes;
}

bool isNullable(const Particle& particle)
{
    return particle.occurs.min == 0 || isTermNullable(particle);
}

bool isFree(const Particle& particle)
{
    return particle.occurs.max == unbounded && slotsStandAlone(particle);
}

Particle ContentModel::mention(const Slot& slot)
{
    const auto found = std::ranges::find_if(
        slots, [&](const Slot& known) { return known.name == slot.name && known.wildcard == slot.wildcard; });
    const auto id = static_cast<SlotId>(found - slots.begin());
    if (found == slots.end())
        slots.push_back(slot);
    return {.kind = Kind::Slot, .slot = id};
}

std::vector<Occurs> ContentModel::occurrences() const
{
    std::vector<Occurs> result(slots.size(), {0, 0});
    for (const auto& [slot, occurs] : occurrencesIn(root))
        result[slot] = occurs;
    return result;
}

std::vector<std::size_t> ContentModel::mentions() const
{
    std::vector<std::size_t> counts(slots.size());
    countMentions(root, counts);
    return counts;
}

bool ContentModel::mayPrecede(SlotId first, SlotId second) const
{
    return orderIn(root, first, second, false).found;
}

bool ContentModel::mayAdjoin(SlotId first, SlotId second) const
{
    return orderIn(root, first, second, true).found;
}

std::string ContentModel::description() const
{
    const std::string text = describeParticle(root, slots);
    return root.kind == Kind::Slot ? '(' + text + ')' : text;
}

} // namespace espalier::schema
