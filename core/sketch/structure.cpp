#include "base/text_tools.h"
#include "sketch/sketch.h"

#include <algorithm>
#include <charconv>

// The edits that say what holds what, and how often.
namespace espalier::sketch {
namespace {

using schema::Occurs;
using schema::Particle;

/// Positions hold until the edit is finished, so a particle is removed by making it occur never.
constexpr Occurs never{0, 0};

std::optional<Occurs> occursOfMark(char mark)
{
    switch (mark) {
    case '?': return Occurs{0, 1};
    case '*': return Occurs{0, schema::unbounded};
    case '+': return Occurs{1, schema::unbounded};
    default: return std::nullopt;
    }
}

std::optional<schema::Count> countIn(std::string_view written)
{
    std::uint32_t count = 0;
    written = trimmed(written);
    const auto [end, fault] = std::from_chars(written.begin(), written.end(), count);
    if (written == "*")
        return schema::unbounded;
    return fault == std::errc() && end == written.end() ? std::optional<schema::Count>(count) : std::nullopt;
}

/// Calls `visit` for each element or wildcard in the particle that has not been removed.
void forEachTerm(auto& particle, const auto& visit)
{
    if (particle.occurs == never)
        return;
    if (particle.kind == Particle::Kind::Slot)
        visit(particle);
    for (auto& member : particle.children)
        forEachTerm(member, visit);
}

/// Whether `inner` is `outer`, or is reached through the same declaration.
bool isWithin(const Part& inner, const Part& outer)
{
    for (const Part* at = &inner; !at->isRoot() && !outer.isRoot(); at = at->holder.get()) {
        const bool isAmongMembers = at->position.size() >= outer.position.size() &&
                                    std::equal(outer.position.begin(), outer.position.end(), at->position.begin());
        if (at->holder->type == outer.holder->type && at->isAttribute() == outer.isAttribute() && isAmongMembers)
            return true;
    }
    return outer.isRoot();
}

} // namespace

Occurs parseOccurs(std::string_view written)
{
    written = trimmed(written);
    if (const auto marked = written.size() == 1 ? occursOfMark(written.front()) : std::nullopt)
        return *marked;
    const std::size_t dots = written.find("..");
    const auto least = countIn(written.substr(0, dots));
    const auto most = dots == std::string_view::npos ? least : countIn(written.substr(dots + 2));
    if (!least || !most || *least > *most || *most == 0 || *least == schema::unbounded) {
        refuse(text("%1 is not a number of occurrences", inQuotes(written)),
               text("write a count such as 3, or a range such as 0..5 or 2..*"));
    }
    return {*least, *most};
}

const Part& Sketch::holderFor(Placement placement, const Part& anchor)
{
    if (placement == Placement::Into && anchor.kind != Part::Kind::Group)
        return anchor;
    if (anchor.isRoot())
        refuse(text("a document has exactly one root, %1, with nothing beside it", anchor.name.local));
    return *anchor.holder;
}

Particle Sketch::mention(schema::ElementId element, const Part& holder)
{
    const xml::Name name = m_schema.elements[element].name;
    schema::ContentModel& model = open(holder).model;
    forEachTerm(model.root, [&](const Particle& term) {
        if (model.slots[term.slot].name == name)
            refuse(text("%1 already holds %2", holder.name.local, name.local), text("let that one repeat"));
    });
    model.slots.push_back({name, element});
    m_result.focus = holder.id + '/' + name.local;
    return {.kind = Particle::Kind::Slot, .slot = model.slots.size() - 1};
}

void Sketch::place(std::vector<Particle> particles, Placement placement, const Part& anchor)
{
    if (placement == Placement::Into) {
        Particle* group = anchor.kind == Part::Kind::Group ? &particleAt(anchor) : &open(anchor).model.root;
        // Children in any order can have no others beside them.
        if (group->children.size() == 1 && group->children.front().kind == Particle::Kind::All)
            group = &group->children.front();
        std::ranges::move(particles, std::back_inserter(group->children));
        return;
    }
    // A group takes the anchor's position. If it is of the kind of the group around it, it later dissolves there.
    Particle& neighbour = particleAt(anchor);
    particles.insert(placement == Placement::Before ? particles.end() : particles.begin(), neighbour);
    neighbour = {.kind = placement == Placement::Instead ? Particle::Kind::Choice : groupAround(anchor).kind,
                 .children = std::move(particles)};
}

void Sketch::place(schema::Attribute attribute, Placement placement, const Part& anchor)
{
    if (placement == Placement::Instead)
        refuse(text("an attribute cannot be one of several alternatives"), text("make it optional"));
    const Part& holder = holderFor(placement, anchor);
    schema::Type& type = open(holder);
    if (type.findAttribute(attribute.name))
        refuse(text("%1 already holds %2", holder.name.local, '@' + attribute.name.local));
    m_result.focus = holder.id + "/@" + attribute.name.local;
    auto where = anchor.isAttribute() ? std::ranges::find(type.attributes, anchor.name, &schema::Attribute::name)
                                      : type.attributes.end();
    if (where != type.attributes.end() && placement == Placement::After)
        ++where;
    type.attributes.insert(where, std::move(attribute));
}

void Sketch::add(std::string_view written, Placement placement, const Part& anchor)
{
    const Part& holder = holderFor(placement, anchor);
    std::string names(written);
    std::ranges::replace(names, ',', ' ');
    if (isBlank(names))
        refuse(text("type a name"));
    std::vector<Particle> added;
    for (std::string_view name : splitTokens(names)) {
        const std::optional<Occurs> marked = occursOfMark(name.back());
        name.remove_suffix(marked ? 1 : 0);
        const bool isAttribute = name.starts_with('@');
        name.remove_prefix(isAttribute ? 1 : 0);
        checkName(name);
        Occurs occurs = marked.value_or(Occurs());
        if (isAttribute && occurs.max > 1)
            refuse(text("an attribute cannot repeat"), text("make it an element"));
        if (isAttribute) {
            place(schema::Attribute{.name = {{}, std::string(name)}, .required = occurs.min > 0}, placement, anchor);
            continue;
        }
        const xml::Name qualified{holder.name.uri, std::string(name)};
        const auto known = m_schema.globalElements.find(qualified);
        const bool isKnown = isDtd() && known != m_schema.globalElements.end();
        const schema::ElementId element = isKnown ? known->second : declare(qualified);
        if (reachableFrom(element).contains(holder.element))
            occurs.min = 0;
        if (isKnown)
            m_result.hint = text("a DTD has one declaration for each name, so this is another use of %1", name);
        const auto isThis = [&](const Particle& each) { return open(holder).model.slots[each.slot].name == qualified; };
        if (std::ranges::any_of(added, isThis))
            refuse(text("%1 already holds %2", holder.name.local, name), text("let that one repeat"));
        added.push_back(mention(element, holder));
        added.back().occurs = occurs;
    }
    if (!added.empty())
        place(std::move(added), placement, anchor);
}

void Sketch::move(const Part& part, Placement placement, const Part& anchor)
{
    if (isWithin(anchor, part))
        refuse(text("a part cannot be moved into itself"));
    const Part& holder = holderFor(placement, anchor);
    if (part.isAttribute()) {
        schema::Attribute attribute = attributeAt(part);
        remove(part);
        place(std::move(attribute), placement, anchor);
        return;
    }
    Particle moved = particleAt(part);
    const std::vector<schema::Slot> slots = open(*part.holder).model.slots;
    remove(part);
    forEachTerm(moved, [&](Particle& term) {
        const schema::Slot& slot = slots[term.slot];
        term.slot = (slot.wildcard ? open(holder).model.mention(slot) : mention(slot.element, holder)).slot;
    });
    place(std::vector{moved}, placement, anchor);
}

void Sketch::shift(const Part& part, bool isUpwards)
{
    const auto swapWithNeighbour = [&](auto& list) {
        const std::size_t index = part.position.back();
        if (isUpwards ? index == 0 : index + 1 == list.size())
            refuse(isUpwards ? text("it is already the first") : text("it is already the last"));
        std::swap(list[index], list[isUpwards ? index - 1 : index + 1]);
    };
    m_result.focus = part.id;
    if (part.isAttribute()) {
        swapWithNeighbour(open(*part.holder).attributes);
        return;
    }
    swapWithNeighbour(groupAround(part).children);
}

void Sketch::reuse(const Part& element, const Part& parent)
{
    if (!element.isElement())
        refuse(text("only an element can be used in several places"));
    // In an XSD, the uses of one element are references to a global declaration.
    if (m_schema.globalElements.emplace(element.name, element.element).first->second != element.element)
        refuse(text("another %1 is already used in several places", element.name.local), text("rename one of the two"));
    const Part& holder = holderFor(Placement::Into, parent);
    Particle particle = mention(element.element, holder);
    particle.occurs = element.occurs;
    if (reachableFrom(element.element).contains(holder.element))
        particle.occurs.min = 0;
    place(std::vector{particle}, Placement::Into, parent);
}

void Sketch::remove(const Part& part)
{
    if (part.isAttribute()) {
        std::vector<schema::Attribute>& attributes = open(*part.holder).attributes;
        attributes.erase(attributes.begin() + static_cast<std::ptrdiff_t>(part.position.front()));
    } else {
        particleAt(part) = {.occurs = never};
    }
    m_result.focus = part.holder->id;
}

void Sketch::setGrouping(const Part& part, Particle::Kind grouping)
{
    if (grouping == Particle::Kind::All)
        needXsd(text("a DTD cannot allow children in any order"));
    Particle* group = part.kind == Part::Kind::Group ? &particleAt(part) : &open(part).model.root;
    if (group->children.size() == 1 && group->children.front().kind != Particle::Kind::Slot)
        group = &group->children.front();
    if (group->children.size() < 2)
        refuse(text("that needs two children or more"));
    group->kind = grouping;
    m_result.focus = part.isElement() ? part.id : part.holder->id;
}

void Sketch::setOccurs(const Part& part, Occurs occurs)
{
    if (occurs.min > 1 || (occurs.max > 1 && occurs.max != schema::unbounded))
        needXsd(text("a DTD cannot count occurrences"));
    m_result.focus = part.id;
    if (!part.isAttribute()) {
        particleAt(part).occurs = occurs;
        return;
    }
    if (occurs.max > 1)
        refuse(text("an attribute cannot repeat"), text("make it an element"));
    schema::Attribute& attribute = attributeAt(part);
    attribute.required = occurs.min > 0;
    if (attribute.required && attribute.defaultValue)
        refuse(text("%1 has a default, so it is optional", part.spelling()));
}

} // namespace espalier::sketch
