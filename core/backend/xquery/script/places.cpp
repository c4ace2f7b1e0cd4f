#include "backend/xquery/script/places.h"

#include <algorithm>

namespace espalier::backend::xq {
namespace {

/// Gives the slots of a sequence rising numbers, and those of a group with a free order all the same.
void numberBands(const schema::Particle& particle, bool isInBand, std::size_t& last, std::vector<std::size_t>& bands)
{
    using Kind = schema::Particle::Kind;
    const bool isBand = particle.kind == Kind::Slot || particle.kind == Kind::All || particle.occurs.max > 1;
    last += isBand && !isInBand ? 1 : 0;
    if (particle.kind == Kind::Slot)
        bands[particle.slot] = last;
    for (const schema::Particle& child : particle.children)
        numberBands(child, isInBand || isBand, last, bands);
}

} // namespace

Places::Places(const FoldedTarget& folded, const ir::Program& mapping)
    : m_target(folded.target), m_homes(folded.homes), m_leavesIds(folded.leavesIds), m_prefixes(m_target.tree, mapping),
      m_allowances(mapping.allowances), m_identifying(m_target.identifyingPlaces())
{
    for (PlaceId place = 0; place < m_target.tree.size(); ++place) {
        if (m_target.tree.isFixedByPosition(place))
            throw Failure(m_target.tree.schema().elements[m_target.tree[place].element].refusalOfVariants());
    }
}

PlaceId Places::homeOf(PlaceId place) const
{
    const auto home = m_homes.find(place);
    return home == m_homes.end() ? place : home->second;
}

PlaceId Places::childOf(PlaceId parent, const ir::Node& step) const
{
    return m_target.tree.find(homeOf(parent), exchange::nameOf(step), step.isAttribute).value();
}

bool Places::isFolded(PlaceId place) const
{
    return std::ranges::any_of(m_homes,
                               [place](const auto& each) { return each.first == place || each.second == place; });
}

bool Places::isUsed(PlaceId place) const
{
    const PlaceId parent = m_target.tree[place].parent;
    return place == exchange::TargetTree::root || (!m_homes.contains(parent) && isUsed(parent));
}

std::string Places::nameOf(PlaceId place) const
{
    const Place& own = m_target.tree[place];
    return m_prefixes.qualified(own.name, own.kind == Place::Kind::Attribute);
}

std::string Places::pathOf(PlaceId place) const
{
    const Place& own = m_target.tree[place];
    const std::string above = place == exchange::TargetTree::root ? "" : pathOf(own.parent);
    if (own.kind == Place::Kind::Token || own.kind == Place::Kind::Text)
        return above + (own.kind == Place::Kind::Token ? "/token()" : "/text()");
    return above + (own.kind == Place::Kind::Attribute ? "/@" : "/") + nameOf(place);
}

bool Places::isRequired(PlaceId place) const
{
    const Place& own = m_target.tree[place];
    const std::vector<PlaceId>& siblings = m_target.tree[own.parent].children;
    const auto found = std::ranges::find(siblings, place);
    return found != siblings.end() &&
           m_target.contents.at(own.parent).isRequired(static_cast<std::size_t>(found - siblings.begin()));
}

bool Places::standsForDeclared(PlaceId place) const
{
    const Place& own = m_target.tree[place];
    if (own.kind != Place::Kind::Element || own.element != schema::Schema::anyElement)
        return false;
    const schema::Shape& parent = m_target.tree.documentType().shapes->of(m_target.tree[own.parent].element);
    const auto admitting =
        std::ranges::find_if(parent.wildcards, [&](const auto& each) { return each.allows(own.name.uri); });
    return admitting != parent.wildcards.end() && admitting->validation == schema::Wildcard::Validation::Strict;
}

std::vector<std::vector<PlaceId>> Places::bandsOf(PlaceId place) const
{
    const schema::Type& type = m_target.tree.schema().typeOf(m_target.tree[place].element);
    std::vector<std::size_t> bandOfSlot(type.model.slots.size());
    std::size_t last = 0;
    numberBands(type.model.root, false, last, bandOfSlot);
    std::vector<std::vector<PlaceId>> bands(last + 1);
    for (const PlaceId child : m_target.tree[place].children) {
        const std::optional<schema::SlotId> slot = exchange::slotFor(type, m_target.tree[child].name);
        if (slot && m_target.tree[child].kind == Place::Kind::Element)
            bands[bandOfSlot[*slot]].push_back(child);
    }
    std::erase_if(bands, [](const std::vector<PlaceId>& band) { return band.empty(); });
    return bands;
}

int Places::labelDigits(PlaceId place) const
{
    const schema::SimpleType& type = *m_target.tree[place].value;
    if (!type.enumeration.empty() || !type.accepts("_N1"))
        return 0;
    int digits = 0;
    for (std::string label = "_N9"; digits < anyDigits && type.accepts(label); label += '9')
        ++digits;
    return digits;
}

bool Places::hasElementDefault(PlaceId place) const
{
    const Place& own = m_target.tree[place];
    return own.kind == Place::Kind::Element && m_target.tree.schema().elements[own.element].defaultValue;
}

bool Places::prefersNil(PlaceId place) const
{
    return m_target.isNillable(place) && m_target.fedPlaces.contains(place) && !identifies(place);
}

bool Places::allowsPlaceholder(PlaceId place) const
{
    return isAllowed(m_allowances, Finding::Kind::Placeholder, m_target.tree.describe(place));
}

} // namespace espalier::backend::xq
