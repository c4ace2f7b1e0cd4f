#include "authoring/model/outline.h"

#include "base/text_tools.h"
#include "ir/program.h"

#include <algorithm>
#include <array>
#include <set>

namespace espalier::authoring {
namespace {

std::string prefixFor(const schema::Schema& schema, const std::string& uri)
{
    if (uri == xml::xmlNamespace)
        return "xml";
    const auto known = schema.prefixes.find(uri);
    const auto hasSamePrefix = [&](const auto& other) { return other.second == known->second; };
    if (known != schema.prefixes.end() && !known->second.empty() &&
        std::ranges::count_if(schema.prefixes, hasSamePrefix) == 1)
        return known->second;
    std::set<std::string_view> uris;
    for (const schema::Element& element : schema.elements)
        uris.insert(element.name.uri);
    for (const auto& [name, attribute] : schema.globalAttributes)
        uris.insert(name.uri);
    return "ns" + std::to_string(std::distance(uris.begin(), uris.lower_bound(uri)));
}

/// The step for each name, which is empty for a name that came before, or that is not the wanted one.
std::vector<std::string> stepsFor(const schema::Schema& schema, const std::vector<const xml::Name*>& names,
                                  std::string_view mark, std::string_view wanted)
{
    std::map<std::string_view, std::vector<std::size_t>> byLocalName;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (wanted.empty() || wanted.ends_with(names[i]->local))
            byLocalName[names[i]->local].push_back(i);
    }
    std::vector<std::string> steps(names.size());
    for (const auto& [local, indexes] : byLocalName) {
        std::map<std::string, std::size_t> firstByUri;
        for (const std::size_t index : indexes)
            firstByUri.try_emplace(names[index]->uri, index);
        for (const auto& [uri, index] : firstByUri) {
            const std::string prefix = firstByUri.size() > 1 && !uri.empty() ? prefixFor(schema, uri) : "";
            const std::string step = std::string(mark) + (local.empty() ? "*" : xml::qualifiedName(prefix, local));
            if (wanted.empty() || step == wanted)
                steps[index] = step;
        }
    }
    return steps;
}

OutlineNode attributeNode(const OutlineNode& owner, const schema::Attribute& attribute, bool isOwn, std::string name)
{
    return {.path = owner.path + '/' + name,
            .name = std::move(name),
            .declaredName = attribute.name,
            .kind = OutlineNode::Kind::Attribute,
            .element = owner.element,
            .occurs = {attribute.required && isOwn ? 1U : 0U, 1},
            .needsDerivedType = !isOwn,
            .valueType = attribute.type,
            .typeName = attribute.type->name,
            .hasDefault = attribute.defaultValue.has_value(),
            .documentation = attribute.documentation};
}

} // namespace

bool isNumeric(const schema::SimpleType& type)
{
    const std::string name = asciiLowered(type.builtin);
    return std::ranges::any_of(std::array{"decimal", "integer", "int", "long", "short", "byte", "float", "double"},
                               [&](const char* ending) { return name.ends_with(ending); });
}

Outline::Outline(schema::DocumentType type) : m_type(std::move(type)) {}

std::optional<Outline> Outline::of(const CheckedProject& project, Side side)
{
    const auto& type = side == Side::Source ? project.mapping().source : project.mapping().target;
    return type ? std::optional(Outline(*type)) : std::nullopt;
}

bool Outline::operator==(const Outline& other) const
{
    return &m_type.schema() == &other.m_type.schema() && m_type.root == other.m_type.root;
}

OutlineNode Outline::root() const
{
    return elementNode({}, {m_type.root}, m_type.schema().elements[m_type.root].name.local);
}

std::optional<OutlineNode> Outline::find(const NodePath& path) const
{
    std::vector<OutlineNode> chain = chainTo(path);
    return chain.empty() ? std::nullopt : std::optional(std::move(chain.back()));
}

std::vector<OutlineNode> Outline::chainTo(const NodePath& path) const
{
    std::vector<OutlineNode> chain;
    for (const std::string& step : stepsOf(path)) {
        std::vector<OutlineNode> found = chain.empty() ? std::vector{root()} : unfold(chain.back(), step);
        if (found.empty() || found.front().name != step)
            return {};
        chain.push_back(std::move(found.front()));
    }
    return chain;
}

std::vector<OutlineNode> Outline::children(const NodePath& path) const
{
    if (path.empty())
        return {root()};
    const std::optional<OutlineNode> parent = find(path);
    return parent ? children(*parent) : std::vector<OutlineNode>();
}

std::vector<OutlineNode> Outline::children(const OutlineNode& parent) const
{
    return unfold(parent, {});
}

OutlineNode Outline::elementNode(const OutlineNode& parent, const schema::Shape::Child& child,
                                 const std::string& name) const
{
    const schema::Schema& schema = m_type.schema();
    const schema::Element& element = schema.elements[child.element];
    OutlineNode node{.path = parent.path + '/' + name,
                     .name = name,
                     .declaredName = element.name,
                     .element = child.element,
                     .occurs = child.occurs,
                     .inChoice = child.inChoice,
                     .needsDerivedType = child.needsDerivedType,
                     .enclosingTypes = parent.enclosingTypes};
    if (child.element == schema::Schema::anyElement) {
        node.kind = OutlineNode::Kind::Wildcard;
        return node;
    }
    if (!parent.path.empty())
        node.enclosingTypes.push_back(schema.elements[parent.element].type);

    const schema::Type& type = schema.types[element.type];
    const schema::Shape& shape = m_type.shapes->of(child.element);
    node.isRecursive = std::ranges::count(node.enclosingTypes, element.type) > 0;
    node.hasChildren = !shape.children.empty() || !shape.attributes.empty();
    node.valueType = shape.holdsText ? type.value : nullptr;
    node.isValueWithAttributes = node.holdsValue() && node.hasChildren && shape.children.empty();
    node.typeName = type.content == schema::Content::Text ? type.value->name : type.name.local;
    node.hasDefault = element.defaultValue.has_value();
    node.documentation = element.documentation.empty() ? type.documentation : element.documentation;
    return node;
}

std::vector<OutlineNode> Outline::unfold(const OutlineNode& parent, std::string_view wanted) const
{
    if (parent.kind != OutlineNode::Kind::Element)
        return {};
    const schema::Schema& schema = m_type.schema();
    const schema::Shape& shape = m_type.shapes->of(parent.element);
    std::vector<OutlineNode> nodes;

    std::vector<const xml::Name*> names;
    for (const schema::Attribute* attribute : shape.attributes)
        names.push_back(&attribute->name);
    std::vector<std::string> steps = stepsFor(schema, names, "@", wanted);
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (steps[i].empty())
            continue;
        const bool isOwn = schema.typeOf(parent.element).findAttribute(*names[i]) != nullptr;
        nodes.push_back(attributeNode(parent, *shape.attributes[i], isOwn, std::move(steps[i])));
    }

    names.clear();
    for (const schema::Shape::Child& child : shape.children)
        names.push_back(&schema.elements[child.element].name);
    steps = stepsFor(schema, names, "", wanted);
    for (std::size_t i = 0; i < steps.size(); ++i) {
        if (!steps[i].empty())
            nodes.push_back(elementNode(parent, shape.children[i], steps[i]));
    }
    return nodes;
}

} // namespace espalier::authoring
