#include "ir/bind/copy_targets.h"
#include "schema/xsd/type_names.h"

namespace espalier::ir {
namespace {

Namesake namesake(const xml::Name& name, bool isAttribute, Seats seats)
{
    return {{{.isAttribute = isAttribute,
              .name = {name.uri, name.local},
              .spelling = (isAttribute ? "@" : "") + name.local}},
            std::move(seats)};
}

/// 2 for the same name, 1 for the same local name, and else 0. Under a DTD a prefix is part of a name.
int likeness(const xml::Name& one, const xml::Name& other)
{
    return one == other ? 2 : xml::localPartOf(one.local) == xml::localPartOf(other.local) ? 1 : 0;
}

std::optional<Namesake> attributeFor(const xml::Name& name, const Seats& owners, const schema::DocumentType& target)
{
    const schema::ElementId owner = owners.begin()->first;
    if (name.uri == xml::xsiNamespace) {
        const bool fits =
            name.local == "nil" ? target.schema().elements[owner].nillable : target.schema().usesNamespaces;
        return fits ? std::optional(namesake(name, true, owners)) : std::nullopt;
    }
    const auto& attributes = target.shapes->of(owner).attributes;
    const auto likenessOf = [&](const schema::Attribute* each) { return likeness(each->name, name); };
    if (const auto best = std::ranges::max_element(attributes, {}, likenessOf);
        best != attributes.end() && likenessOf(*best) > 0)
        return namesake((*best)->name, true, owners);
    for (const schema::TypeId type : target.shapes->concreteTypes(target.schema().elements[owner])) {
        const std::optional<schema::Wildcard>& wildcard = target.schema().types[type].otherAttributes;
        if (wildcard && (name.local.empty() || wildcard->allows(name.uri)) && name.local.find(':') == std::string::npos)
            return namesake(name, true, owners);
    }
    return std::nullopt;
}

std::optional<Namesake> elementFor(const xml::Name& name, schema::ElementId holder, const schema::DocumentType& target)
{
    const schema::Shape& shape = target.shapes->of(holder);
    const auto likenessOf = [&](const schema::Shape::Child& child) {
        const schema::Element& element = target.schema().elements[child.element];
        return child.occurs.max == 0 || element.isAbstract || element.name.local.empty() ? 0
                                                                                         : likeness(element.name, name);
    };
    if (const auto best = std::ranges::max_element(shape.children, {}, likenessOf);
        best != shape.children.end() && likenessOf(*best) > 0)
        return namesake(target.schema().elements[best->element].name, false, {{best->element, holder}});
    const auto global = target.schema().globalElements.find(name);
    const bool isDeclared = global != target.schema().globalElements.end();
    const bool fits =
        name.local.find(':') == std::string::npos &&
        std::ranges::any_of(shape.wildcards, [&](const schema::Wildcard& each) {
            return name.local.empty() ||
                   (each.allows(name.uri) && (isDeclared || each.validation != schema::Wildcard::Validation::Strict));
        });
    if (!fits)
        return std::nullopt;
    return namesake(name, false, {{isDeclared ? global->second : schema::Schema::anyElement, holder}});
}

} // namespace

std::optional<Namesake> namesakeOf(const xml::Name& name, bool isAttribute, const Seats& parent,
                                   const schema::DocumentType& target)
{
    return isAttribute ? attributeFor(name, parent, target) : elementFor(name, parent.begin()->first, target);
}

bool takesType(const std::string& name, const Seats& seats, const schema::DocumentType& target)
{
    const schema::Element& declared = target.schema().elements[seats.begin()->first];
    return schema::unlistedType(target.schema(), declared, name) ||
           std::ranges::any_of(target.shapes->concreteTypes(declared),
                               [&](schema::TypeId type) { return target.schema().types[type].name.local == name; });
}

} // namespace espalier::ir
