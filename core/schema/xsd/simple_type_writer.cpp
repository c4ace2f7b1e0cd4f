#include "schema/xsd/simple_type_writer.h"

#include "base/text_tools.h"
#include "schema/xsd/builtin_types.h"

namespace espalier::schema::xsd {
namespace {

/// The facets, apart from patterns, in which the type differs from its base.
std::vector<Node> facetsOf(const SimpleType& type, const SimpleType& base)
{
    std::vector<Node> facets;
    const auto add = [&](std::string kind, const std::string& value) {
        facets.push_back({std::move(kind), {{"value", value}}});
    };
    const auto addSize = [&](const char* kind, std::optional<std::size_t> SimpleType::*size) {
        if (type.*size && type.*size != base.*size)
            add(kind, std::to_string(*(type.*size)));
    };
    const auto addBound = [&](const std::string& side, std::optional<SimpleType::Bound> SimpleType::*bound) {
        if (type.*bound && type.*bound != base.*bound)
            add(side + ((type.*bound)->inclusive ? "Inclusive" : "Exclusive"), (type.*bound)->value);
    };
    for (const std::string& value : type.enumeration)
        add("enumeration", value);
    addSize("minLength", &SimpleType::minLength);
    addSize("maxLength", &SimpleType::maxLength);
    addSize("totalDigits", &SimpleType::totalDigits);
    addSize("fractionDigits", &SimpleType::fractionDigits);
    addBound("min", &SimpleType::lower);
    addBound("max", &SimpleType::upper);
    if (type.whitespace != base.whitespace && !type.item && type.members.empty())
        add("whiteSpace", type.whitespace == SimpleType::Whitespace::Replace ? "replace" : "collapse");
    return facets;
}

} // namespace

std::string Names::fresh(const std::string& wanted)
{
    std::string name = wanted;
    for (std::size_t number = 2; !m_taken.insert(name).second; ++number)
        name = wanted + std::to_string(number);
    return name;
}

std::string SimpleTypeWriter::reference(const SimpleTypePtr& type, const std::string& owner)
{
    if (const auto known = m_references.find(type); known != m_references.end())
        return known->second;
    const SimpleTypePtr builtin = builtinType(type->builtin);
    Node derivation{"restriction", {{"base", "xs:" + type->builtin}}};
    if (type->item && !builtin->item) {
        derivation = {"list", {{"itemType", reference(type->item, owner + "Item")}}};
    } else if (!type->members.empty()) {
        std::vector<std::string> members;
        for (const SimpleTypePtr& member : type->members)
            members.push_back(reference(member, owner));
        derivation = {"union", {{"memberTypes", joined(members, " ")}}};
    }
    const auto restrict = [&](std::vector<Node> facets) {
        if (facets.empty())
            return;
        if (derivation.kind != "restriction" || !derivation.children.empty())
            derivation = {"restriction", {}, {{"simpleType", {}, {derivation}}}};
        derivation.children.insert(derivation.children.end(), facets.begin(), facets.end());
    };
    restrict(facetsOf(*type, *builtin));
    // Patterns of one step are alternatives, so each that must hold has a step of its own.
    for (auto pattern = type->patterns.rbegin(); pattern != type->patterns.rend(); ++pattern)
        restrict({{"pattern", {{"value", pattern->pattern()}}}});
    if (derivation.kind == "restriction" && derivation.children.empty())
        return "xs:" + type->builtin;

    const bool hasOwnName = type->name != type->builtin && type->name != "text" && xml::isName(type->name);
    const std::string name = m_names.fresh(hasOwnName ? type->name : owner.empty() ? "value" : owner + "Value");
    m_declarations.push_back({"simpleType", {{"name", name}}, {std::move(derivation)}});
    return m_references[type] = m_names.reference(name);
}

} // namespace espalier::schema::xsd
