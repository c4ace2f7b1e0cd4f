#include "backend/xquery/rules/source_paths.h"

#include "ir/qualified_names.h"
#include "schema/name_values.h"
#include "xquery/printer.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using ir::Axis;
using ir::NodeId;
using ir::Step;

SourcePaths::SourcePaths(const ir::Rule& rule, const ir::Pattern& pattern, Script& script)
    : m_rule(rule), m_pattern(pattern), m_script(script), m_shapes(*script.mapping().source->shapes),
      m_schema(m_shapes.schema())
{
    m_goesBySpelling = !m_schema.usesNamespaces && std::ranges::any_of(m_schema.types, [](const schema::Type& type) {
        return type.findAttribute({{}, "xmlns"}) != nullptr;
    });
}

Expr SourcePaths::nameTest(const std::string& axis, const schema::NameTest& name, bool isAttribute)
{
    if (!name.local)
        return step(axis + '*');
    if (name.local->find(':') != std::string::npos || (m_goesBySpelling && !isAttribute))
        return step(axis + '*')[infix("=", {call("name"), string(*name.local)})];
    if (!isAttribute && name.uri == "" && m_script.hasDefaultNamespace()) {
        const auto hasWildcard = [](const schema::Type& type) {
            return std::ranges::any_of(type.model.slots,
                                       [](const schema::Slot& slot) { return slot.wildcard.has_value(); });
        };
        const bool mayHaveOthers =
            std::any_of(m_schema.types.begin() + 1, m_schema.types.end(), hasWildcard) ||
            std::any_of(m_schema.elements.begin() + 1, m_schema.elements.end(), [](const schema::Element& each) {
                return !each.name.uri.empty() || each.type == schema::Schema::anyType;
            });
        const Expr namesakes = step(axis + "*:" + *name.local);
        return mayHaveOthers ? namesakes[negation(call("namespace-uri"))] : namesakes;
    }
    return step(axis + (name.uri ? m_script.spell({*name.uri, *name.local}) : "*:" + *name.local));
}

Expr SourcePaths::nameTest(const std::string& axis, const Step& node)
{
    Exprs names;
    for (const schema::NameTest& each : node.alternatives)
        names.push_back(nameTest("self::", each));
    if (!names.empty())
        return step(axis + '*')[anyOf(std::move(names))];
    Expr nodes = nameTest(axis, node.name, node.isAttribute);
    if (node.name.local || node.origin || node.axis != Axis::Child ||
        node.elements != std::vector{schema::Schema::anyElement})
        return nodes;
    std::vector<schema::ElementId> siblings;
    for (const schema::ElementId holder : m_pattern.nodes[node.parent].elements) {
        for (const schema::Shape::Child& child : m_shapes.of(holder).children)
            siblings.push_back(child.element);
    }
    return withoutNamesOf(siblings, nodes);
}

/// Leaves what only a wildcard lets in.
Expr SourcePaths::withoutNamesOf(const std::vector<schema::ElementId>& declared, const Expr& nodes)
{
    Exprs names;
    for (const schema::ElementId each : declared) {
        if (const xml::Name& name = m_schema.elements[each].name; each != schema::Schema::anyElement)
            names.push_back(nameTest("self::", schema::NameTest{name.uri, name.local}));
    }
    return names.empty() ? nodes : nodes[negation(anyOf(std::move(names)))];
}

Expr SourcePaths::among(Expr members, NodeId id, const std::vector<schema::ElementId>& offered)
{
    const Step& node = m_pattern.nodes[id];
    if (node.name.local || !node.alternatives.empty())
        members = members[nameTest("self::", node)];
    else if (node.elements == std::vector{schema::Schema::anyElement})
        members = withoutNamesOf(offered, members);
    return withPositions(std::move(members), node);
}

Expr SourcePaths::withPositions(Expr test, const Step& node) const
{
    // XPath counts the nodes that a step finds, which are not always all the siblings of one name.
    const bool countsNamesakes = node.name.local && node.name.uri && node.positions.size() == 1 && !node.origin &&
                                 (node.axis == Axis::Child || node.axis == Axis::Descendant);
    for (const std::size_t position : node.positions) {
        const Expr number = integer(static_cast<std::int64_t>(position));
        if (position == language::Position::last)
            test = test[countsNamesakes ? call("last") : call("local:is-last", {contextItem()})];
        else
            test = test[countsNamesakes ? number : infix("=", {call("local:position", {contextItem()}), number})];
    }
    return test;
}

Expr SourcePaths::attributeOf(Expr owners, NodeId id)
{
    const Step& node = m_pattern.nodes[id];
    if (node.facet != Step::Facet::None)
        return node.value ? owners : owners[call("exists", {facetOf(contextItem(), node)})];
    if (const std::string& name = *node.name.local; xml::isNamespaceDeclaration(name)) {
        const Expr prefix = string(name == "xmlns" ? "" : std::string(xml::localPartOf(name)));
        return mapped(std::move(owners), call("namespace-uri-for-prefix", {prefix, contextItem()}));
    }
    const std::optional<Expr> preset = defaultOf(node);
    return preset ? mapped(std::move(owners), sequence({nameTest("@", node), *preset})[integer(1)])
                  : std::move(owners) / nameTest("@", node);
}

Expr SourcePaths::follow(Expr from, NodeId id)
{
    const Step& node = m_pattern.nodes[id];
    if (node.isAttribute)
        return attributeOf(node.axis == Axis::Descendant ? from / step("descendant-or-self::*") : from, id);
    switch (node.axis) {
    case Axis::Child: break;
    case Axis::Descendant: return descend(std::move(from), withPositions(nameTest("", node), node));
    case Axis::NextSibling:
        return std::move(from) /
               withPositions(step("following-sibling::*")[integer(1)][nameTest("self::", node)], node);
    case Axis::LaterSibling: return std::move(from) / withPositions(nameTest("following-sibling::", node), node);
    }
    return std::move(from) / withPositions(nameTest("", node), node);
}

std::optional<Expr> SourcePaths::defaultUnder(schema::ElementId owner, const Step& attribute) const
{
    const auto presetOf = [&](schema::TypeId type) -> std::optional<std::string> {
        for (const schema::Attribute& each : m_schema.types[type].attributes) {
            if (attribute.name.matches(each.name.uri, each.name.local) && !each.required)
                return ir::readsMarkedNames(attribute, m_rule) ? schema::markedDefault(each) : each.defaultValue;
        }
        return std::nullopt;
    };
    const auto literal = [](const std::optional<std::string>& text) { return text ? string(*text) : sequence(); };
    const std::optional<std::string> declared = presetOf(m_schema.elements[owner].type);
    std::optional<Expr> result = declared ? std::optional(literal(declared)) : std::nullopt;
    for (const schema::TypeId derived : m_schema.typeOf(owner).derived) {
        if (presetOf(derived) == declared)
            continue;
        const Expr named = call("tokenize", {call("normalize-space", {step("@xsi:type")}), string(":")})[call("last")];
        result = conditional(infix("=", {named, string(m_schema.types[derived].name.local)}),
                             literal(presetOf(derived)), result.value_or(sequence()));
    }
    return result;
}

/// An expression for the owner as the context item.
std::optional<Expr> SourcePaths::defaultOf(const Step& attribute) const
{
    // The step's own list leaves out the owners that cannot have the attribute, but that a path passes too.
    std::vector<schema::ElementId> owners = m_pattern.nodes[attribute.parent].elements;
    // So does that of a start, whose members can have other names unless its path ends in one.
    const Step& parent = m_pattern.nodes[attribute.parent];
    const bool hasManyNames = parent.origin && !xml::isName(parent.spelling.substr(parent.spelling.rfind('/') + 1));
    if (attribute.axis == Axis::Descendant || hasManyNames) {
        owners.clear();
        for (schema::ElementId each = 1; each < m_schema.elements.size(); ++each)
            owners.push_back(each);
    }
    return byDeclaration(owners, [&](schema::ElementId owner) { return defaultUnder(owner, attribute); });
}

/// An expression that gives the default for the declaration of the context item, which is one of `owners`.
std::optional<Expr> SourcePaths::byDeclaration(const std::vector<schema::ElementId>& owners,
                                               const PresetOf& presetOf) const
{
    struct Owners {
        std::optional<Expr> preset;
        std::vector<std::string> names;
        Exprs declarations;
    };
    std::map<std::string, Owners> byPreset;
    std::map<std::string, std::set<std::string>> presetsByName;
    for (const schema::ElementId owner : owners) {
        const std::optional<Expr> preset = presetOf(owner);
        const std::string text = preset ? xquery::print(*preset) : "";
        const std::string& name = m_schema.elements[owner].name.local;
        Owners& alike = byPreset.try_emplace(text, Owners{preset}).first->second;
        if (presetsByName[name].insert(text).second)
            alike.names.push_back(name);
        alike.declarations.push_back(integer(static_cast<std::int64_t>(owner)));
    }
    if (byPreset.size() < 2)
        return byPreset.empty() ? std::nullopt : byPreset.begin()->second.preset;

    const bool namesTell = std::ranges::all_of(presetsByName, [](const auto& each) { return each.second.size() == 1; });
    const Expr owner = namesTell ? call(m_schema.usesNamespaces ? "local-name" : "name")
                                 : call("local:declaration", {contextItem(), declarationTable()});
    Expr result;
    for (const auto& [text, alike] : byPreset) {
        if (alike.preset)
            result = conditional(infix("=", {owner, namesTell ? strings(alike.names) : sequence(alike.declarations)}),
                                 *alike.preset, result);
    }
    return result;
}

Expr SourcePaths::declarationTable() const
{
    using Entries = std::vector<std::pair<Expr, Expr>>;
    const auto byName = [this](const std::vector<schema::ElementId>& elements) {
        std::set<xml::Name> seen;
        Entries entries;
        for (const schema::ElementId each : elements) {
            if (const xml::Name& name = m_schema.elements[each].name; seen.insert(name).second)
                entries.emplace_back(string(name.uri + ' ' + name.local), integer(static_cast<std::int64_t>(each)));
        }
        return map(std::move(entries));
    };
    std::vector<schema::ElementId> elements;
    for (const auto& [name, element] : m_schema.globalElements)
        elements.push_back(element);
    Entries table{{integer(-1), byName(elements)}};
    for (schema::ElementId each = 1; each < m_schema.elements.size(); ++each) {
        elements.clear();
        for (const schema::Shape::Child& child : m_shapes.of(each).children)
            elements.push_back(child.element);
        if (!elements.empty())
            table.emplace_back(integer(static_cast<std::int64_t>(each)), byName(elements));
    }
    return m_script.share({"declarations", map(std::move(table)),
                           "The source's declarations, as elements of one name differ in their defaults."});
}

std::vector<const schema::Attribute*> SourcePaths::declarationsOf(const Step& attribute) const
{
    std::vector<const schema::Attribute*> found;
    for (const schema::ElementId owner : attribute.elements) {
        std::ranges::copy_if(m_shapes.of(owner).attributes, std::back_inserter(found), [&](const auto* each) {
            return attribute.name.matches(each->name.uri, each->name.local);
        });
    }
    return found;
}

/// What an element of the step has if it is empty.
std::optional<Expr> SourcePaths::defaultText(const Expr& element, const Step& node) const
{
    const std::optional<Expr> preset = byDeclaration(node.elements, [&](schema::ElementId each) {
        const std::optional<std::string>& text = m_schema.defaultByName(each);
        const xml::NamespaceScope* prefixes =
            ir::readsMarkedNames(node, m_rule) ? m_schema.elements[each].prefixes.get() : nullptr;
        return text ? std::optional(string(schema::markedValue(*m_schema.typeOf(each).value, *text, prefixes)))
                    : std::nullopt;
    });
    return preset ? std::optional(mapped(element[negation(step("*"))], *preset)) : std::nullopt;
}

Expr SourcePaths::facetOf(Expr element, const Step& node) const
{
    if (node.facet == Step::Facet::Name)
        return call("local-name", {std::move(element)});
    if (node.facet == Step::Facet::TextBefore)
        return call("local:text-before", {std::move(element)});
    const bool isAtEnd = node.facet == Step::Facet::TextAtEnd;
    // Between the children of element content, whitespace is no text.
    if (std::ranges::none_of(node.elements, [this](schema::ElementId each) { return m_shapes.of(each).holdsText; }))
        return isAtEnd ? string("") : sequence();
    Exprs arguments{element};
    if (const std::optional<Expr> preset = defaultText(element, node))
        arguments.push_back(*preset);
    return call(isAtEnd ? "local:text-at-end" : "local:own-text", std::move(arguments));
}

Expr SourcePaths::valuesOf(Expr item, NodeId id) const
{
    const Step& node = m_pattern.nodes[id];
    if (node.facet != Step::Facet::None)
        return facetOf(std::move(item), node);
    const auto isToken = [](const schema::Attribute* each) {
        return each->type->whitespace == schema::SimpleType::Whitespace::Collapse;
    };
    Expr whole = call(node.mayBeNil && !node.isAttribute ? "local:unless-nil" : "string", {item});
    if (ir::readsMarkedNames(node, m_rule)) {
        const std::vector<schema::SimpleTypePtr> types = ir::valueTypesOf(node, *m_script.mapping().source);
        const bool mayBeName = types.empty() || std::ranges::count(node.elements, schema::Schema::anyElement) > 0 ||
                               std::ranges::any_of(types, [](const auto& type) { return type->holdsNames(); });
        whole = call("local:marked", {std::move(whole), item, boolean(mayBeName)});
    }
    if (const std::optional<Expr> preset = node.isAttribute ? std::nullopt : defaultText(item, node))
        whole = call("local:or-default", {std::move(whole), *preset});

    if (node.value->isToken)
        return call("tokenize", {std::move(whole)});
    // XML normalises the attributes that a DTD declares as tokens, but the processor may not have read the DTD.
    if (node.isAttribute && !m_schema.usesNamespaces) {
        const std::vector<const schema::Attribute*> declarations = declarationsOf(node);
        if (!declarations.empty() && std::ranges::all_of(declarations, isToken))
            return call("normalize-space", {ir::readsMarkedNames(node, m_rule) ? std::move(whole) : std::move(item)});
    }
    return whole;
}

bool SourcePaths::isSingle(NodeId id) const
{
    const Step& node = m_pattern.nodes[id];
    if (node.origin)
        return !node.origin->isSequence();
    if (node.isFolded || (node.facet != Step::Facet::None && node.axis == Axis::Child))
        return true;
    if (node.axis != Axis::Child)
        return node.axis == Axis::NextSibling;
    const bool isExact = node.name.local && node.name.uri;
    if (node.parent == ir::Pattern::document || (isExact && (node.isAttribute || !node.positions.empty())))
        return true;
    const std::vector<schema::ElementId>& parents = m_pattern.nodes[node.parent].elements;
    return !node.isAttribute && !parents.empty() && std::ranges::all_of(parents, [&](schema::ElementId parent) {
        schema::Count most = 0;
        for (const schema::Shape::Child& child : m_shapes.of(parent).children) {
            const xml::Name& name = m_schema.elements[child.element].name;
            if (child.element == schema::Schema::anyElement || node.name.matches(name.uri, name.local))
                most = schema::plus(most, child.occurs.max);
        }
        return most <= 1 && m_shapes.of(parent).wildcards.empty();
    });
}

} // namespace espalier::backend::xq
