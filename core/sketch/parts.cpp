#include "sketch/parts.h"

#include "base/text_tools.h"

#include <algorithm>
#include <deque>
#include <set>

namespace espalier::sketch {
namespace {

using schema::Particle;

/// Lists all that an element or a derived type holds, at any depth of groups, each group before its members.
class Contents {
public:
    Contents(const schema::Schema& schema, const Part& holder)
        : m_schema(schema), m_type(schema.types[holder.type]), m_holder(std::make_shared<const Part>(holder))
    {
    }

    std::vector<Part> list()
    {
        for (std::size_t index = 0; index < m_type.attributes.size(); ++index) {
            const schema::Attribute& attribute = m_type.attributes[index];
            Part& part = add(Part::Kind::Attribute, '@' + attribute.name.local, {index});
            part.name = attribute.name;
            part.occurs.min = attribute.required ? 1 : 0;
        }
        if (m_holder->type != schema::Schema::anyType)
            addMembers(sequenceOf(m_type.model), {});
        for (const schema::TypeId derived : m_holder->isElement() ? m_type.derived : std::vector<schema::TypeId>()) {
            Part& part = add(Part::Kind::DerivedType, '{' + m_schema.types[derived].name.local + '}', {});
            part.name = m_schema.types[derived].name;
            part.type = derived;
        }
        return std::move(m_parts);
    }

private:
    Part& add(Part::Kind kind, const std::string& step, std::vector<std::size_t> position)
    {
        const std::size_t mention = ++m_mentions[step];
        return m_parts.emplace_back(
            Part{.kind = kind,
                 .id = m_holder->id + '/' + step + (mention > 1 ? '[' + std::to_string(mention) + ']' : ""),
                 .element = m_holder->element,
                 .type = m_holder->type,
                 .holder = m_holder,
                 .position = std::move(position)});
    }

    void addMembers(const Particle& group, std::vector<std::size_t> position)
    {
        position.push_back(0);
        for (const Particle& member : group.children) {
            if (member.kind != Particle::Kind::Slot) {
                Part& part = add(Part::Kind::Group, '(' + std::to_string(++m_groups) + ')', position);
                part.occurs = member.occurs;
                part.grouping = member.kind;
                addMembers(member, position);
            } else if (const schema::Slot& slot = m_type.model.slots[member.slot]; slot.wildcard) {
                add(Part::Kind::Wildcard, "*", position).occurs = member.occurs;
            } else {
                Part& part = add(Part::Kind::Element, slot.name.local, position);
                part.name = slot.name;
                part.occurs = member.occurs;
                part.element = slot.element;
                part.type = m_schema.elements[slot.element].type;
            }
            ++position.back();
        }
    }

    const schema::Schema& m_schema;
    const schema::Type& m_type;
    std::shared_ptr<const Part> m_holder;
    std::vector<Part> m_parts;
    std::map<std::string, std::size_t> m_mentions;
    std::size_t m_groups = 0;
};

bool isHolder(const Part& part)
{
    return part.isElement() || part.kind == Part::Kind::DerivedType;
}

} // namespace

Particle sequenceOf(const schema::ContentModel& model)
{
    if (model.slots.empty())
        return {};
    const bool isPlain = model.root.kind == Particle::Kind::Sequence && model.root.occurs == schema::Occurs();
    return isPlain ? model.root : Particle{.children = {model.root}};
}

Part rootPart(const schema::Schema& schema, schema::ElementId root)
{
    const schema::Element& element = schema.elements[root];
    return {.id = '/' + element.name.local, .name = element.name, .element = root, .type = element.type};
}

std::vector<Part> partsUnder(const schema::Schema& schema, const Part& part)
{
    if (!isHolder(part) && part.kind != Part::Kind::Group)
        return {};
    std::vector<Part> parts = Contents(schema, isHolder(part) ? part : *part.holder).list();
    std::erase_if(parts, [&](const Part& each) {
        if (isHolder(part))
            return each.position.size() > 1;
        return each.position.size() != part.position.size() + 1 ||
               !std::equal(part.position.begin(), part.position.end(), each.position.begin());
    });
    return parts;
}

std::optional<Part> findPart(const schema::Schema& schema, schema::ElementId root, std::string_view id)
{
    const auto isOnTheWay = [id](const Part& part) {
        return id.starts_with(part.id) && (id.size() == part.id.size() || id[part.id.size()] == '/');
    };
    for (std::vector<Part> parts{rootPart(schema, root)};;) {
        const auto next = std::ranges::find_if(parts, isOnTheWay);
        if (next != parts.end() && next->id == id)
            return *next;
        if (next == parts.end() || !isHolder(*next))
            return std::nullopt;
        parts = Contents(schema, *next).list();
    }
}

std::vector<PartId> searchParts(const schema::Schema& schema, schema::ElementId root, std::string_view words)
{
    const std::string lowered = asciiLowered(trimmed(words));
    std::vector<std::string_view> way = split(lowered, '/');
    if (way.empty() || way.back().empty())
        return {};
    const std::string_view wanted = way.back();
    way.pop_back();
    const auto isOnItsWay = [&way](const Part& part) {
        const std::string above = part.isRoot() ? "" : asciiLowered(part.holder->id);
        return std::ranges::all_of(way, [&](std::string_view step) { return above.find(step) != std::string::npos; });
    };

    std::vector<PartId> whole;
    std::vector<PartId> partial;
    std::set<schema::TypeId> visited;
    for (std::deque<Part> pending{rootPart(schema, root)}; !pending.empty(); pending.pop_front()) {
        const Part& part = pending.front();
        const std::string name = asciiLowered(part.spelling());
        if (name.find(wanted) != std::string::npos && isOnItsWay(part))
            (name == wanted || asciiLowered(part.name.local) == wanted ? whole : partial).push_back(part.id);
        if (isHolder(part) && visited.insert(part.type).second)
            std::ranges::move(Contents(schema, part).list(), std::back_inserter(pending));
    }
    std::ranges::move(partial, std::back_inserter(whole));
    return whole;
}

std::optional<Particle::Kind> groupingOf(const schema::Schema& schema, const Part& part)
{
    if (part.kind == Part::Kind::Group)
        return part.grouping;
    Particle group = part.isElement() ? sequenceOf(schema.types[part.type].model) : Particle();
    if (group.children.size() == 1)
        group = Particle(group.children.front());
    return group.children.size() > 1 ? std::optional(group.kind) : std::nullopt;
}

schema::SimpleTypePtr valueTypeOf(const schema::Schema& schema, const Part& part)
{
    const schema::Type& type = schema.types[part.type];
    if (part.isAttribute())
        return type.attributes[part.position.front()].type;
    const bool holdsText = type.content == schema::Content::Text || type.content == schema::Content::Mixed;
    return isHolder(part) && holdsText ? type.value : nullptr;
}

std::string documentationOf(const schema::Schema& schema, const Part& part)
{
    const schema::Type& type = schema.types[part.type];
    if (part.isAttribute())
        return type.attributes[part.position.front()].documentation;
    const std::string& own = schema.elements[part.element].documentation;
    if (part.isElement() && !own.empty())
        return own;
    return isHolder(part) ? type.documentation : std::string();
}

} // namespace espalier::sketch
