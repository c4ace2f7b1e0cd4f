#include "schema/xsd/simple_types.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "schema/xerces.h"
#include "schema/xsd/builtin_types.h"

#include <xercesc/validators/datatype/DatatypeValidator.hpp>

namespace espalier::schema::xsd {
namespace {

using Definition = xercesc::XSSimpleTypeDefinition;

SimpleTypePtr asBuiltin(const Definition& type)
{
    const bool isOfXsd = !type.getAnonymous() && toUtf8(type.getNamespace()) == xml::xsdNamespace;
    return isOfXsd ? builtinType(toUtf8(type.getName())) : nullptr;
}

/// Null for a list or a union that restricts no other.
Definition* restrictedBy(Definition& type)
{
    auto* base = static_cast<Definition*>(type.getBaseType());
    return type.getVariety() == Definition::VARIETY_ATOMIC || asBuiltin(*base) != textType() ? base : nullptr;
}

/// The facets that only count, which Xerces has checked and handed down.
void readSizes(Definition& definition, SimpleType& type)
{
    const auto read = [&](Definition::FACET kind, std::optional<std::size_t>& size) {
        if (const std::optional<long> value = decimal::toPosition(toUtf8(definition.getLexicalFacetValue(kind))))
            size = static_cast<std::size_t>(*value);
    };
    read(Definition::FACET_MINLENGTH, type.minLength);
    read(Definition::FACET_MAXLENGTH, type.maxLength);
    read(Definition::FACET_LENGTH, type.minLength);
    read(Definition::FACET_LENGTH, type.maxLength);
    read(Definition::FACET_TOTALDIGITS, type.totalDigits);
    read(Definition::FACET_FRACTIONDIGITS, type.fractionDigits);
}

} // namespace

SimpleTypePtr SimpleTypes::of(xercesc::XSTypeDefinition& definition)
{
    // A chain of restrictions can be too long to recurse along.
    std::vector<Definition*> chain;
    SimpleTypePtr type;
    for (auto* step = static_cast<Definition*>(&definition); !type; step = restrictedBy(*step)) {
        const auto known = m_converted.find(step);
        type = known == m_converted.end() ? asBuiltin(*step) : known->second;
        if (type)
            break;
        if (restrictedBy(*step))
            chain.push_back(step);
        else
            type = m_converted[step] = listOrUnion(*step);
    }
    for (auto step = chain.rbegin(); step != chain.rend(); ++step)
        type = m_converted[*step] = restriction(**step, *type);
    return type;
}

SimpleTypePtr SimpleTypes::listOrUnion(Definition& definition)
{
    SimpleType type{.whitespace = SimpleType::Whitespace::Collapse};
    if (definition.getVariety() == Definition::VARIETY_LIST) {
        type.item = of(*definition.getItemType());
        type.role = type.item->role;
        type.name = "list of " + type.item->name;
    } else {
        std::vector<std::string> names;
        for (XMLSize_t i = 0; i < definition.getMemberTypes()->size(); ++i) {
            const SimpleTypePtr& member = type.members.emplace_back(of(*definition.getMemberTypes()->elementAt(i)));
            names.push_back(member->name);
            if (member->whitespace != SimpleType::Whitespace::Collapse)
                type.whitespace = SimpleType::Whitespace::Preserve;
        }
        type.name = joined(names, " or ");
    }
    if (!definition.getAnonymous())
        type.name = toUtf8(definition.getName());
    return makeType(std::move(type));
}

SimpleTypePtr SimpleTypes::restriction(Definition& definition, const SimpleType& base) const
{
    SimpleType type = base;
    if (!definition.getAnonymous())
        type.name = toUtf8(definition.getName());
    readSizes(definition, type);
    const std::string whitespace = toUtf8(definition.getLexicalFacetValue(Definition::FACET_WHITESPACE));
    if (type.members.empty() && (whitespace == "replace" || whitespace == "collapse")) {
        type.whitespace = std::max(type.whitespace, whitespace == "replace" ? SimpleType::Whitespace::Replace
                                                                            : SimpleType::Whitespace::Collapse);
    }
    // Unlike the definition, its validator has the pattern of just this step.
    const auto* facets = definition.getDatatypeValidator()->getFacets();
    const xercesc::KVStringPair* pattern = facets ? facets->get(u"pattern") : nullptr;
    if (const std::optional<std::size_t> index = indexOfValueFacets(pattern ? toUtf8(pattern->getValue()) : ""))
        m_facets.at(*index).narrow(base, type);
    return makeType(std::move(type));
}

} // namespace espalier::schema::xsd
