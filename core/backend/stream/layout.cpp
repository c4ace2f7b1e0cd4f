#include "backend/stream/layout.h"

#include "backend/stream/declined.h"

#include <algorithm>
#include <utility>

namespace espalier::backend::stream {
namespace {

using exchange::Place;
using exchange::TargetTree;
using schema::Particle;

/// Numbers the slots from the left. Those of a group that leaves their order open get one number.
struct BandCounter {
    const std::vector<bool>& isUsed; ///< By slot.
    std::vector<std::size_t> bands = std::vector<std::size_t>(isUsed.size());
    std::size_t count = 0;
    bool hasSlotTwice = false;
    bool hasRounds = false; ///< Whether a repeated sequence has several parts in use, as (k, v)* does.

    /// Returns whether it has a slot that is in use.
    bool visit(const Particle& particle, bool isOpen, bool isRepeated)
    {
        count += isOpen ? 0 : 1;
        if (particle.kind == Particle::Kind::Slot) {
            hasSlotTwice |= std::exchange(bands[particle.slot], count) != 0 && isUsed[particle.slot];
            return isUsed[particle.slot];
        }
        isRepeated |= particle.occurs.max > 1;
        const auto used = std::ranges::count_if(particle.children, [&](const Particle& child) {
            return visit(child, isOpen || isRepeated || particle.kind == Particle::Kind::All, isRepeated);
        });
        hasRounds |= isRepeated && particle.kind == Particle::Kind::Sequence && used > 1 &&
                     !std::ranges::all_of(particle.children, schema::isNullable);
        return used > 0;
    }
};

void addBands(const TargetTree& tree, PlaceId id, std::vector<Seat>& seats)
{
    const schema::Type& type = tree.schema().typeOf(tree[id].element);
    std::vector<bool> isUsed(type.model.slots.size());
    std::vector<std::pair<PlaceId, schema::SlotId>> children;
    for (const PlaceId child : tree[id].children) {
        const auto slot = seats[child].isAttribute ? std::nullopt : exchange::slotFor(type, tree[child].name);
        if (slot)
            isUsed[children.emplace_back(child, *slot).second] = true;
        else if (!seats[child].isAttribute && tree[child].isGiven)
            throw Declined("a choice of the type of " + tree.describe(id), tree.whereIs(id));
    }
    BandCounter counter{isUsed};
    counter.visit(type.model.root, false, false);
    if (counter.hasRounds && tree[id].isGiven)
        throw Declined("the repeated group in " + tree.describe(id), tree.whereIs(id));
    seats[id].isInDoubt |= counter.hasRounds;
    std::map<std::size_t, std::vector<PlaceId>> bands;
    for (const auto& [child, slot] : children)
        bands[counter.hasSlotTwice ? 0 : counter.bands[slot]].push_back(child);
    for (auto& [number, places] : bands) {
        for (const PlaceId child : places)
            seats[child].band = static_cast<std::uint32_t>(seats[id].bands.size());
        seats[id].bands.push_back(std::move(places));
    }
}

Seat seatAt(const TargetTree& tree, PlaceId id)
{
    const Place& place = tree[id];
    const bool isElement = place.kind == Place::Kind::Element;
    const schema::TypeId declared = tree.schema().elements[place.element].type;
    const Seat seat{.childCount = static_cast<std::uint32_t>(place.children.size()),
                    .isAttribute = !isElement,
                    .isSingle = place.isSingle,
                    .needsValue = place.needsValue,
                    .isInDoubt = place.isPresumed || (isElement && (place.types.empty() || place.types[0] != declared)),
                    .fixed = place.isFixed ? &*place.defaultValue : nullptr};
    const auto refuse = [&](const std::string& construct) { throw Declined(construct, tree.whereIs(id)); };
    if (place.tokens || place.texts || place.isUnindented)
        refuse("a value that is put together from pieces at " + tree.describe(id));
    if (place.isGiven && (seat.isInDoubt || place.name.uri == xml::xsiNamespace))
        refuse("a choice of the type of " + tree.describe(isElement ? id : place.parent));
    if (place.isGiven && place.value && place.value->holdsNames())
        refuse("a value of xs:QName");
    return seat;
}

bool isCheckedByValidator(const exchange::Identity& key, const TargetTree& tree)
{
    return !key.name.local.empty() ||
           (key.scope == TargetTree::root && !key.selections.front().fields.empty() &&
            tree[key.selections.front().fields[0][0]].value->role == schema::SimpleType::Role::Id);
}

/// The one repeated place whose siblings the selection compares, if it reads just their own single values.
std::optional<PlaceId> siblingsOf(const exchange::Identity& key, const exchange::Selection& selection,
                                  const TargetTree& tree)
{
    const auto repeats = [&](PlaceId id) { return !tree[id].isSingle; };
    const std::vector<PlaceId> path = tree.path(key.scope, selection.node);
    if (key.room > 0 || std::ranges::count_if(path, repeats) != 1)
        return std::nullopt;
    const auto isOwn = [&](const std::vector<PlaceId>& holders) {
        return holders.size() == 1 && !tree[holders[0]].defaultValue && tree.contains(selection.node, holders[0]) &&
               std::ranges::none_of(tree.path(selection.node, holders[0]), repeats);
    };
    const bool isPlain = !selection.fields.empty() && std::ranges::all_of(selection.fields, isOwn);
    return isPlain ? std::optional(*std::ranges::find_if(path, repeats)) : std::nullopt;
}

void addKeys(const exchange::Target& target, bool ofSchema, std::vector<Seat>& seats)
{
    for (const exchange::Identity& key : target.keys) {
        if (isCheckedByValidator(key, target.tree) != ofSchema)
            continue;
        for (const exchange::Selection& selection : key.selections) {
            const std::optional<PlaceId> place = siblingsOf(key, selection, target.tree);
            if (place && seats[*place].key.empty()) {
                for (const std::vector<PlaceId>& holders : selection.fields)
                    seats[*place].key.push_back(holders.front());
            } else if (!ofSchema && !target.tree[selection.node].isSingle) {
                throw Declined(target.causes[key.cause].name.str(), target.causes[key.cause].where);
            }
        }
    }
}

} // namespace

std::vector<Seat> seatsOf(const exchange::Target& target)
{
    const auto refuse = [&](const exchange::Identity& constraint) {
        throw Declined(target.causes[constraint.cause].name.str(), target.causes[constraint.cause].where);
    };
    if (!target.dependencies.empty())
        refuse(target.dependencies.front().arguments);
    if (!target.references.empty())
        refuse(target.references.front().referrers);
    const TargetTree& tree = target.tree;
    std::vector<Seat> seats;
    for (PlaceId id = 0; id < tree.size(); ++id)
        seats.push_back(seatAt(tree, id));
    for (const auto& [id, content] : target.contents) {
        for (std::uint32_t index = 0; index < tree[id].children.size(); ++index) {
            const PlaceId child = tree[id].children[index];
            seats[child].index = index;
            seats[child].isRequired = content.isRequired(index);
            // Another type of the parent may do without it.
            seats[child].isInDoubt |=
                tree[id].types.size() > 1 || (tree[child].value && tree[child].value->holdsNames());
            if (seats[child].isAttribute && !tree[child].isIdentity())
                seats[id].attributes.push_back(child);
        }
        seats[id].indents = tree.schema().typeOf(tree[id].element).content == schema::Content::Elements;
        addBands(tree, id, seats);
    }
    addKeys(target, false, seats);
    addKeys(target, true, seats);
    return seats;
}

} // namespace espalier::backend::stream
