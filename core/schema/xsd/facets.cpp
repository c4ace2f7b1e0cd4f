#include "schema/xsd/facets.h"

#include "base/text_tools.h"
#include "schema/primitives.h"
#include "schema/xsd/builtin_types.h"

#include <charconv>

namespace espalier::schema::xsd {
namespace {

/// The index follows.
constexpr std::string_view standInPattern = R"([\s\S]*|)";

bool isBoundFacet(const Node& node)
{
    return node.kind == "minInclusive" || node.kind == "minExclusive" || node.kind == "maxInclusive" ||
           node.kind == "maxExclusive";
}

/// One without a value is left for Xerces to report.
bool isValueFacet(const Node& node)
{
    return (node.kind == "pattern" || node.kind == "enumeration" || isBoundFacet(node)) && node.find("value");
}

void takeFacetsBelow(Node& node, const Document& document, std::vector<ValueFacets>& taken)
{
    for (Node& child : node.children)
        takeFacetsBelow(child, document, taken);
    const auto first = std::ranges::find_if(node.children, isValueFacet);
    if (node.kind != "restriction" || first == node.children.end())
        return;
    std::vector<Node> facets;
    std::vector<Node> kept(std::move_iterator(node.children.begin()), std::move_iterator(first));
    kept.push_back({.kind = "pattern",
                    .attributes = {{"value", std::string(standInPattern) + std::to_string(taken.size())}},
                    .line = first->line,
                    .column = first->column});
    for (auto child = first; child != node.children.end(); ++child)
        (isValueFacet(*child) ? facets : kept).push_back(std::move(*child));
    node.children = std::move(kept);
    taken.emplace_back(document, std::move(facets));
}

xml::NamespaceScope namespacesAt(const Node& node)
{
    std::vector<xml::NamespaceBinding> bindings;
    for (const auto& [prefix, uri] : *node.bindings)
        bindings.push_back({prefix, uri});
    xml::NamespaceScope scope;
    scope.enter(bindings);
    return scope;
}

} // namespace

void ValueFacets::narrow(const SimpleType& base, SimpleType& type) const
{
    addPatterns(type);
    addEnumeration(base, type);
    for (const Node& facet : m_facets) {
        if (isBoundFacet(facet))
            addBound(facet, base, type);
    }
}

Regex ValueFacets::compiled(const std::string& pattern, const Node& facet) const
{
    try {
        return Regex::ofFacet(pattern);
    } catch (const Failure& failure) {
        Diagnostic placed = failure.diagnostics().front();
        placed.where = where(facet);
        throw Failure(std::move(placed), failure.outcome());
    }
}

/// The patterns of one step are alternatives.
void ValueFacets::addPatterns(SimpleType& type) const
{
    std::vector<std::string> patterns;
    std::optional<Regex> last;
    for (const Node& facet : m_facets) {
        if (facet.kind == "pattern")
            last = compiled(patterns.emplace_back(*facet.find("value")), facet);
    }
    if (last)
        type.patterns.insert(type.patterns.begin(),
                             patterns.size() == 1 ? *last : compiled(joined(patterns, "|"), m_facets.front()));
}

void ValueFacets::addEnumeration(const SimpleType& base, SimpleType& type) const
{
    if (std::ranges::count(m_facets, "enumeration", &Node::kind) == 0)
        return;
    type.enumeration.clear();
    type.enumerationScopes.clear();
    const bool holdsNames = base.holdsNames();
    for (const Node& facet : m_facets) {
        if (facet.kind != "enumeration")
            continue;
        const std::string& value = type.enumeration.emplace_back(base.normalised(*facet.find("value")));
        if (!base.accepts(value, holdsNames ? &type.enumerationScopes.emplace_back(namespacesAt(facet)) : nullptr))
            refuse(facet, text("the %1 %2 is not a valid %3", facet.kind, inQuotes(value), base.description()));
    }
}

void ValueFacets::addBound(const Node& facet, const SimpleType& base, SimpleType& type) const
{
    const auto compare = primitiveNamed(base.primitive).compare;
    if (!compare)
        refuse(facet, text("%1 has no order, so it cannot have a %2", base.name, facet.kind));
    const bool isLower = facet.kind.starts_with("min");
    const SimpleType::Bound bound{std::string(facet.get("value")), facet.kind.ends_with("Inclusive")};
    const std::optional<SimpleType::Bound>& inherited = isLower ? base.lower : base.upper;
    const auto widens = [&] {
        const std::partial_ordering order = compare(bound.value, inherited->value);
        return (isLower ? order < 0 : order > 0) || (order == 0 && bound.inclusive && !inherited->inclusive);
    };
    if (!builtinType(base.builtin)->accepts(bound.value) || (inherited && widens()))
        refuse(facet, text("the %1 %2 is not a valid %3", facet.kind, inQuotes(bound.value), base.description()));
    const auto isOnThisSide = [&](const Node& each) { return each.kind.starts_with(isLower ? "min" : "max"); };
    if (&*std::ranges::find_if(m_facets, isOnThisSide) != &facet)
        refuse(facet, text("this restriction has two bounds on one side"));
    (isLower ? type.lower : type.upper) = bound;
    if (type.lower && type.upper && compare(type.lower->value, type.upper->value) > 0)
        refuse(facet, text("the lower bound %1 is above the upper bound %2", type.lower->value, type.upper->value));
}

void ValueFacets::refuse(const Node& facet, Text what) const
{
    throw Failure(error("bad-schema", where(facet), std::move(what), text("mend the declaration")));
}

std::vector<ValueFacets> takeValueFacets(Documents& documents)
{
    std::vector<ValueFacets> taken;
    for (Document& document : documents)
        takeFacetsBelow(document.root, document, taken);
    return taken;
}

std::optional<std::size_t> indexOfValueFacets(std::string_view pattern)
{
    if (!pattern.starts_with(standInPattern))
        return std::nullopt;
    std::size_t index = 0;
    std::from_chars(pattern.data() + standInPattern.size(), pattern.data() + pattern.size(), index);
    return index;
}

} // namespace espalier::schema::xsd
