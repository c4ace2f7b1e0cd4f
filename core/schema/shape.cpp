#include "schema/shape.h"

#include "schema/child_matcher.h"
#include "schema/components.h"
#include "schema/content_fitter.h"

#include <algorithm>

namespace espalier::schema {
namespace {

void markChoices(const Particle& particle, bool inChoice, std::vector<bool>& marks)
{
    if (particle.kind == Particle::Kind::Slot && inChoice)
        marks[particle.slot] = true;
    const bool excludes = particle.kind == Particle::Kind::Choice && particle.children.size() > 1 && !isFree(particle);
    for (const Particle& child : particle.children)
        markChoices(child, inChoice || excludes, marks);
}

void addToShape(Shape& shape, const Schema& schema, const Type& type, bool isDerived)
{
    const std::vector<Occurs> occurrences = type.model.occurrences();
    std::vector<bool> inChoice(occurrences.size());
    markChoices(type.model.root, false, inChoice);
    for (SlotId id = 0; id < occurrences.size(); ++id) {
        const Slot& slot = type.model.slots[id];
        const TypeId childType = schema.elements[slot.element].type;
        const auto isSame = [&](const Shape::Child& child) {
            return schema.elements[child.element].name == slot.name && schema.elements[child.element].type == childType;
        };
        const auto known =
            isDerived || slot.wildcard ? std::ranges::find_if(shape.children, isSame) : shape.children.end();
        shape.childIndex[slot.element] = static_cast<std::size_t>(known - shape.children.begin());
        if (slot.wildcard)
            shape.wildcards.push_back(*slot.wildcard);
        if (known == shape.children.end())
            shape.children.push_back(
                {slot.element, {isDerived ? 0 : occurrences[id].min, occurrences[id].max}, inChoice[id], isDerived});
        else
            known->occurs.max = slot.wildcard ? unbounded : std::max(known->occurs.max, occurrences[id].max);
    }
    for (const Attribute& attribute : type.attributes) {
        if (std::ranges::none_of(shape.attributes,
                                 [&](const Attribute* known) { return known->name == attribute.name; }))
            shape.attributes.push_back(&attribute);
    }
    shape.hasOtherAttributes = shape.hasOtherAttributes || type.otherAttributes;
    shape.holdsText = shape.holdsText || type.content == Content::Text || type.content == Content::Mixed;
}

} // namespace

Shapes::Shapes(SchemaPtr schema) : m_schema(std::move(schema)) {}
Shapes::~Shapes() = default;

std::shared_ptr<ChildMatchers> Shapes::borrowMatchers() const
{
    auto matchers = m_matchers.borrow([this] { return std::make_unique<ChildMatchers>(m_schema->types.size()); });
    matchers->startDocument();
    return matchers;
}

const Shape& Shapes::ofType(TypeId type) const
{
    const std::scoped_lock lock(m_mutex);
    const auto [entry, isNew] = m_shapes.try_emplace(type);
    if (isNew) {
        addToShape(entry->second, *m_schema, m_schema->types[type], false);
        for (const TypeId derived : m_schema->types[type].derived)
            addToShape(entry->second, *m_schema, m_schema->types[derived], true);
    }
    return entry->second;
}

std::vector<TypeId> Shapes::concreteTypes(const Element& element) const
{
    std::vector<TypeId> types = m_schema->types[element.type].derived;
    types.insert(types.begin(), element.type);
    std::erase_if(
        types, [&](TypeId type) { return m_schema->types[type].isAbstract || !m_schema->allowsType(element, type); });
    return types;
}

Count Shapes::smallestOfType(TypeId type) const
{
    std::call_once(m_measured, [this] { measure(); });
    return m_sizes[type];
}

std::vector<Count> Shapes::smallestInSlots(const ContentModel& model) const
{
    std::call_once(m_measured, [this] { measure(); });
    return slotSizes(model);
}

std::vector<Count> Shapes::slotSizes(const ContentModel& model) const
{
    // An element made up for a wildcard is the last resort.
    constexpr Count wildcardSize = 1000;
    std::vector<Count> sizes;
    for (const Slot& slot : model.slots) {
        Count size = slot.wildcard ? wildcardSize : unbounded;
        if (!slot.wildcard && !m_schema->elements[slot.element].isAbstract) {
            for (const TypeId type : concreteTypes(m_schema->elements[slot.element]))
                size = std::min(size, m_sizes[type]);
        }
        sizes.push_back(size);
    }
    return sizes;
}

void Shapes::measure() const
{
    m_sizes.assign(m_schema->types.size(), unbounded);
    // Types are mostly declared before their parts, so going backwards settles them in few rounds.
    for (bool shrunk = true; shrunk;) {
        shrunk = false;
        for (TypeId id = m_sizes.size(); id-- > 0;) {
            const Type& type = m_schema->types[id];
            const auto own = static_cast<Count>(1 + std::ranges::count(type.attributes, true, &Attribute::required));
            const Count size = plus(own, ContentFitter(type.model, slotSizes(type.model)).leastCost());
            shrunk = shrunk || size < m_sizes[id];
            m_sizes[id] = size;
        }
    }
}

bool Shapes::isRecursive(TypeId type) const
{
    std::call_once(m_cyclesFound, [this] { findCycles(); });
    return m_recursive[type];
}

void Shapes::findCycles() const
{
    std::vector<std::vector<TypeId>> held(m_schema->types.size());
    for (const Element& element : m_schema->elements) {
        if (!held[element.type].empty())
            continue;
        for (const Shape::Child& child : ofType(element.type).children)
            held[element.type].push_back(m_schema->elements[child.element].type);
    }
    m_recursive.assign(held.size(), false);
    for (const auto& component : componentsOf(
             held.size(), [&](TypeId type) -> auto& { return held[type]; })) {
        for (const TypeId type : component)
            m_recursive[type] = component.size() > 1 || std::ranges::count(held[type], type) > 0;
    }
}

} // namespace espalier::schema
