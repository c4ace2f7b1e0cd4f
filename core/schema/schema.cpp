#include "schema/schema.h"

#include <algorithm>

namespace espalier::schema {

Diagnostic Gap::errorFor(std::string_view name, const Span& use) const
{
    Diagnostic problem =
        error("unchecked-target", use.line > 0 ? use : where,
              text("the result would hold %1, which cannot be checked without %2", name, missing),
              text("put the schema file that declares it beside the others, or map it in an XML catalog"));
    if (use.line > 0)
        problem.remarks.push_back({where, text("the schema asks for %1 here", missing)});
    return problem;
}

Diagnostic Element::refusalOfVariants() const
{
    return error(
        "not-supported", where,
        text("the fixed or default value of %1 depends on its position, which XQuery is not compiled for", name.local),
        text("run it in Espalier itself"));
}

const Attribute* Type::findAttribute(const xml::Name& wanted) const
{
    const auto found = std::ranges::find(attributes, wanted, &Attribute::name);
    return found == attributes.end() ? nullptr : &*found;
}

Schema::Schema() : elements(1), types(1)
{
    Type& any = types[anyType];
    any.name = {std::string(xml::xsdNamespace), "anyType"};
    any.content = Content::Mixed;
    any.otherAttributes = Wildcard{};
    any.model.root = any.model.mention({.wildcard = Wildcard{}});
    any.model.root.occurs = {0, unbounded};
    namedTypes[any.name] = anyType;
    elements[anyElement].nillable = true;
}

bool Schema::derivesFrom(TypeId type, TypeId ancestor, Blocked blocked) const
{
    TypeId at = type;
    while (at != ancestor && at != anyType && !(types[at].isExtension ? blocked.extension : blocked.restriction))
        at = types[at].base.value_or(anyType);
    const auto leadsToMember = [&](TypeId member) { return derivesFrom(type, member, blocked); };
    return at == ancestor || (!blocked.restriction && std::ranges::any_of(types[ancestor].members, leadsToMember));
}

bool Schema::allowsType(const Element& element, TypeId type) const
{
    const Blocked byType = types[element.type].blocked;
    return derivesFrom(
        type, element.type,
        {element.blocked.extension || byType.extension, element.blocked.restriction || byType.restriction});
}

const std::optional<std::string>& Schema::defaultByName(ElementId element) const
{
    const Element& common = elements[element];
    for (const ElementId variant : common.variants) {
        if (elements[variant].defaultValue != common.defaultValue)
            throw Failure(common.refusalOfVariants());
    }
    return common.defaultValue;
}

std::vector<ElementId> Schema::rootCandidates() const
{
    if (declaredRoot && globalElements.contains(*declaredRoot))
        return {globalElements.at(*declaredRoot)};
    std::vector<bool> contained(elements.size());
    for (TypeId type = 0; type < types.size(); ++type) {
        // A DTD's ANY lists every element, which says nothing about any of them.
        const std::vector<Slot>& slots = types[type].model.slots;
        if (!usesNamespaces && types[type].content == Content::Mixed && slots.size() == globalElements.size())
            continue;
        for (const Slot& slot : slots) {
            if (elements[slot.element].type == type)
                continue;
            contained[slot.element] = true;
            for (const ElementId variant : elements[slot.element].variants)
                contained[variant] = true;
        }
    }
    std::vector<ElementId> all;
    for (const auto& [name, element] : globalElements) {
        if (!elements[element].isAbstract)
            all.push_back(element);
    }
    std::ranges::sort(all);
    std::vector<ElementId> outermost = all;
    std::erase_if(outermost, [&](ElementId element) { return contained[element]; });
    // A leftover declaration of a lone text element is no rival to a real root.
    std::vector<ElementId> containers = outermost;
    std::erase_if(containers, [&](ElementId element) { return typeOf(element).model.slots.empty(); });
    if (!containers.empty())
        return containers;
    return outermost.empty() ? all : outermost;
}

xml::ReadOptions Schema::readOptions(bool readExternalEntities) const
{
    const auto declares = [this](const xml::NameView& found) {
        const xml::Name name = usesNamespaces ? xml::Name{std::string(found.uri), std::string(found.local)}
                                              : xml::Name{{}, xml::qualifiedName(found.prefix, found.local)};
        return gaps.contains(name.uri) || globalElements.contains(name) ||
               std::ranges::find(elements, name, &Element::name) != elements.end();
    };
    xml::ReadOptions options{readExternalEntities, usesNamespaces, &entities, declares, aliases};
    if (reader)
        options.reader = std::bind_front(&DocumentReader::read, reader, std::cref(*this));
    return options;
}

std::string Schema::title() const
{
    return files.empty() ? std::string() : files.front().filename().string();
}

} // namespace espalier::schema
