#include "sketch/sketch.h"

#include "base/temporary_folder.h"
#include "base/text_tools.h"
#include "schema/files/dtd_reader.h"
#include "schema/files/schema_writer.h"
#include "schema/files/xsd_reader.h"

#include <algorithm>
#include <utility>

// How an edit starts and ends. The edits themselves are in structure.cpp, values.cpp and keys.cpp.
namespace espalier::sketch {
namespace {

using schema::Content;
using schema::Dialect;
using schema::Occurs;
using schema::Particle;

/// Takes out what occurs never, which is how an edit removes a particle, and the brackets that say nothing.
void simplify(Particle& group)
{
    std::vector<Particle> kept;
    for (Particle& member : group.children) {
        simplify(member);
        if (member.kind == group.kind && member.occurs == Occurs())
            std::ranges::move(member.children, std::back_inserter(kept));
        else if (member.occurs.max > 0)
            kept.push_back(std::move(member));
    }
    if (kept.empty() && !group.children.empty())
        group.occurs = {0, 0};
    group.children = std::move(kept);
    if (group.children.size() != 1 || group.occurs.max == 0)
        return;
    // (a{2})? is not a{0,2}.
    if (const Occurs inner = group.children.front().occurs; inner.min <= 1 || group.occurs.min == group.occurs.max) {
        Particle only = std::move(group.children.front());
        only.occurs = {schema::times(inner.min, group.occurs.min), schema::times(inner.max, group.occurs.max)};
        group = std::move(only);
    }
}

void copySlots(Particle& particle, const std::vector<schema::Slot>& from, schema::ContentModel& to)
{
    if (particle.kind == Particle::Kind::Slot)
        particle.slot = to.mention(from[particle.slot]).slot;
    for (Particle& member : particle.children)
        copySlots(member, from, to);
}

bool misusesAll(const Particle& group, bool isOutermost)
{
    const auto isSingle = [](const Particle& each) {
        return each.kind == Particle::Kind::Slot && each.occurs.max == 1;
    };
    if (group.kind == Particle::Kind::All)
        return !isOutermost || group.occurs.max > 1 || !std::ranges::all_of(group.children, isSingle);
    return std::ranges::any_of(group.children, [](const Particle& member) { return misusesAll(member, false); });
}

bool extendsAnother(const schema::Schema& schema, const schema::Type& type)
{
    return type.base && !schema.types[*type.base].derived.empty();
}

/// Whether the edited type can still be written as an extension, with no change left out. `written` is its schema.
bool keepsInheritance(const schema::Schema& schema, const schema::Type& type, const std::string& written)
{
    const schema::Type& base = schema.types[*type.base];
    const auto isKept = [&](const schema::Attribute& inherited) {
        const schema::Attribute* own = type.findAttribute(inherited.name);
        return own && own->required == inherited.required && own->documentation == inherited.documentation &&
               own->type->description() == inherited.type->description();
    };
    if (!std::ranges::all_of(base.attributes, isKept) || type.value->description() != base.value->description())
        return false;
    // A type without a name cannot stand in for its base, so it loses nothing by being written out in full.
    if (type.name.local.empty())
        return true;
    const schema::Schema again = readBack(written, Dialect::Xsd);
    const auto named = again.namedTypes.find(type.name);
    return named != again.namedTypes.end() && extendsAnother(again, again.types[named->second]);
}

} // namespace

schema::Schema readBack(const std::string& content, Dialect dialect)
{
    const TemporaryFolder folder;
    const std::filesystem::path file = folder.write("sketch", content);
    try {
        return dialect == Dialect::Dtd ? schema::readDtd(file, {}) : schema::readXsd({file}, {});
    } catch (const Failure& failure) {
        throw Failure(error("not-drawable", {}, failure.diagnostics().front().what), failure.outcome());
    }
}

std::string settledText(const schema::Schema& schema, Dialect dialect)
{
    // Reading has its own normal form, in which (a? | b)+ is (a | b)*.
    constexpr int mostRounds = 4;
    std::string content = schema::writeSchema(schema, dialect);
    for (int round = 0; round < mostRounds; ++round) {
        std::string again = schema::writeSchema(readBack(content, dialect), dialect);
        if (again == content)
            break;
        content = std::move(again);
    }
    return content;
}

Sketch::Sketch(const schema::DocumentType& type)
    : m_before(type.shapes), m_schema(type.schema()), m_root(type.root), m_usedBefore(reachableFrom(m_root))
{
}

Sketch::Sketch(Dialect dialect, std::string_view root)
{
    m_schema.usesNamespaces = dialect == Dialect::Xsd;
    checkName(root);
    m_root = declare({{}, std::string(root)});
    m_schema.globalElements[m_schema.elements[m_root].name] = m_root;
    m_schema.types[m_schema.elements[m_root].type].content = Content::Empty;
    m_result.focus = rootPart(m_schema, m_root).id;
}

Part Sketch::part(std::string_view id) const
{
    std::optional<Part> found = findPart(m_schema, m_root, id);
    if (!found)
        refuse(text("the schema has no %1", id));
    return std::move(*found);
}

void refuse(Text what, Text remedy)
{
    throw Failure(error("not-drawable", {}, std::move(what), std::move(remedy)));
}

void Sketch::needXsd(Text what) const
{
    if (isDtd())
        refuse(std::move(what), text("save a copy as XSD, which can"));
}

void Sketch::checkName(std::string_view name) const
{
    if (!xml::isName(name) || (!isDtd() && name.find(':') != std::string_view::npos)) {
        refuse(text("%1 is not a name that XML allows", inQuotes(name)),
               text("start with a letter, and go on with letters, digits, - and _"));
    }
}

schema::ElementId Sketch::declare(const xml::Name& name)
{
    const schema::ElementId element = m_schema.elements.size();
    m_schema.elements.push_back({.name = name, .type = m_schema.types.size()});
    m_schema.types.push_back({.content = Content::Text});
    if (isDtd())
        m_schema.globalElements[name] = element;
    return element;
}

schema::Type& Sketch::open(const Part& element)
{
    if (!element.isElement() && element.kind != Part::Kind::DerivedType)
        refuse(text("only an element or a group can hold that"));
    schema::TypeId derived = element.type;
    schema::TypeId& id = element.isElement() ? m_schema.elements[element.element].type : derived;
    const schema::Type& type = m_schema.types[id];
    if (!type.derived.empty()) {
        refuse(text("the type %1 is extended by others, which a drawing cannot keep in step", type.name.local),
               text("change the XSD in a text editor"));
    }
    if (m_opened.contains(id))
        return m_schema.types[id];
    // Elements share the simple types, and the type that allows anything.
    if (id == schema::Schema::anyType ||
        (type.content == Content::Text && type.attributes.empty() && !type.otherAttributes)) {
        m_schema.types.push_back({.content = Content::Text, .value = type.value});
        id = m_schema.types.size() - 1;
    }
    m_opened.insert(id);
    m_schema.types[id].model.root = sequenceOf(m_schema.types[id].model);
    return m_schema.types[id];
}

schema::Attribute& Sketch::attributeAt(const Part& attribute)
{
    return open(*attribute.holder).attributes[attribute.position.front()];
}

Particle& Sketch::groupAround(const Part& part)
{
    if (part.isRoot())
        refuse(text("a document has exactly one root, %1, with nothing beside it", part.name.local));
    if (part.isAttribute() || part.kind == Part::Kind::DerivedType)
        refuse(text("that is only for elements and groups"));
    Particle* group = &open(*part.holder).model.root;
    for (std::size_t depth = 0; depth + 1 < part.position.size(); ++depth)
        group = &group->children[part.position[depth]];
    return *group;
}

Particle& Sketch::particleAt(const Part& part)
{
    Particle& group = groupAround(part);
    return group.children[part.position.back()];
}

std::set<schema::ElementId> Sketch::reachableFrom(schema::ElementId start) const
{
    std::set<schema::ElementId> reached{start};
    std::set<schema::TypeId> visited;
    for (std::vector<schema::TypeId> pending{m_schema.elements[start].type}; !pending.empty();) {
        const schema::TypeId id = pending.back();
        pending.pop_back();
        if (!visited.insert(id).second)
            continue;
        std::ranges::copy(m_schema.types[id].derived, std::back_inserter(pending));
        for (const schema::Slot& slot : m_schema.types[id].model.slots) {
            reached.insert(slot.element);
            pending.push_back(m_schema.elements[slot.element].type);
        }
    }
    return reached;
}

void Sketch::tidy(schema::TypeId id)
{
    schema::Type& type = m_schema.types[id];
    Particle root = std::move(type.model.root);
    simplify(root);
    if (root.kind == Particle::Kind::Slot || root.occurs.max == 0)
        root = root.occurs.max == 0 ? Particle() : Particle{.children = {root}};
    copySlots(root, std::exchange(type.model, {}).slots, type.model);
    type.model.root = std::move(root);
    if (isDtd() && type.content == Content::Mixed)
        m_result.hint = text("in a DTD, elements that are mixed with text come in any order and number");
    if (misusesAll(type.model.root, true)) {
        refuse(text("children in any order must be all of an element's children, and none may repeat or be a group"),
               text("make them a choice that repeats"));
    }

    if (type.content == Content::Mixed)
        type.content = type.model.slots.empty() ? Content::Text : Content::Mixed;
    else if (!type.model.slots.empty())
        type.content = Content::Elements;
    else if (type.content == Content::Elements)
        type.content = Content::Empty;
}

Sketch::Result Sketch::finish()
{
    for (const schema::TypeId id : m_opened)
        tidy(id);
    const std::set<schema::ElementId> used = reachableFrom(m_root);
    std::erase_if(m_schema.globalElements, [&](const auto& global) {
        return m_usedBefore.contains(global.second) && !used.contains(global.second);
    });
    dropBrokenConstraints();
    m_schema.declaredRoot = m_schema.elements[m_root].name;

    const schema::Shapes after(std::make_shared<const schema::Schema>(m_schema));
    const auto isEndless = [](const schema::Shapes& shapes, schema::ElementId element) {
        const std::vector<schema::Element>& elements = shapes.schema().elements;
        return element < elements.size() && shapes.smallestOfType(elements[element].type) == schema::unbounded;
    };
    for (const schema::ElementId element : used) {
        if (m_before && isEndless(after, element) && !isEndless(*m_before, element)) {
            refuse(text("%1 would have to hold elements within elements without end",
                        m_schema.elements[element].name.local),
                   text("keep one step of the recursion optional"));
        }
    }
    m_result.content = settledText(m_schema, isDtd() ? Dialect::Dtd : Dialect::Xsd);
    for (const schema::TypeId id : m_opened) {
        const schema::Type& type = m_schema.types[id];
        if (extendsAnother(m_schema, type) && !keepsInheritance(m_schema, type, m_result.content)) {
            refuse(text("what comes from the type %1 must stay as it is, and come first",
                        m_schema.types[*type.base].name.local),
                   text("change the XSD in a text editor"));
        }
    }
    return m_result;
}

} // namespace espalier::sketch
