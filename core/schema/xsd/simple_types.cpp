#include "schema/xsd/simple_types.h"

#include "base/decimal.h"
#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>
#include <xercesc/framework/psvi/XSSimpleTypeDefinition.hpp>
#include <xercesc/validators/datatype/DatatypeValidator.hpp>

namespace espalier::schema::xsd {
namespace {

using Definition = xercesc::XSSimpleTypeDefinition;
using Canonicaliser = std::function<std::string(std::string_view)>;

bool isBuiltIn(const xercesc::XSTypeDefinition& type)
{
    return !type.getAnonymous() && toUtf8(type.getNamespace()) == xml::xsdNamespace;
}

Definition* simpleBaseOf(Definition& type)
{
    xercesc::XSTypeDefinition* base = type.getBaseType();
    const bool isSimple = base && base != &type && base->getTypeCategory() == xercesc::XSTypeDefinition::SIMPLE_TYPE;
    return isSimple ? static_cast<Definition*>(base) : nullptr;
}

/// Names the type, and takes the patterns of each step of its derivation.
void readAncestry(Definition& definition, SimpleType& type)
{
    type.name.clear();
    type.builtin.clear();
    for (Definition* step = &definition; step; step = simpleBaseOf(*step)) {
        const std::string name = step->getAnonymous() ? "" : toUtf8(step->getName());
        if (name == "anySimpleType")
            break;
        if (type.name.empty())
            type.name = name;
        if (isBuiltIn(*step)) {
            if (type.builtin.empty())
                type.builtin = name;
            if (name == "ID" || name == "IDREF")
                type.role = name == "ID" ? SimpleType::Role::Id : SimpleType::Role::IdRef;
            type.primitive = name;
        } else if (const auto* facets = step->getDatatypeValidator()->getFacets()) {
            // getLexicalPattern() cuts a pattern at each bar, even within brackets.
            if (const xercesc::KVStringPair* pattern = facets->get(u"pattern"))
                type.patterns.push_back(toUtf8(pattern->getValue()));
        }
    }
    if (type.builtin.empty())
        type.builtin = "string";
}

void readFacets(Definition& definition, SimpleType& type)
{
    const auto facet = [&](Definition::FACET kind) { return toUtf8(definition.getLexicalFacetValue(kind)); };
    const auto size = [&](Definition::FACET kind) -> std::optional<std::size_t> {
        const auto value = decimal::toPosition(facet(kind));
        return value ? std::optional(static_cast<std::size_t>(*value)) : std::nullopt;
    };
    const auto bound = [&](Definition::FACET inclusive, Definition::FACET exclusive, int tighter) {
        const std::string closed = collapsed(facet(inclusive));
        const std::string open = collapsed(facet(exclusive));
        if (closed.empty() && open.empty())
            return std::optional<SimpleType::Bound>();
        // One of the two may be inherited.
        const bool isClosed = open.empty() || decimal::compare(closed, open).value_or(0) * tighter > 0;
        return std::optional(SimpleType::Bound{isClosed ? closed : open, isClosed});
    };
    const auto length = size(Definition::FACET_LENGTH);
    type.minLength = length ? length : size(Definition::FACET_MINLENGTH);
    type.maxLength = length ? length : size(Definition::FACET_MAXLENGTH);
    type.totalDigits = size(Definition::FACET_TOTALDIGITS);
    type.fractionDigits = size(Definition::FACET_FRACTIONDIGITS);
    type.lower = bound(Definition::FACET_MININCLUSIVE, Definition::FACET_MINEXCLUSIVE, 1);
    type.upper = bound(Definition::FACET_MAXINCLUSIVE, Definition::FACET_MAXEXCLUSIVE, -1);

    const xercesc::StringList* values = definition.getLexicalEnumeration();
    // Xerces follows each listed QName with its namespace.
    const XMLSize_t stride = type.primitive == "QName" ? 2 : 1;
    for (XMLSize_t i = 0; values && i < values->size(); i += stride)
        type.enumeration.push_back(toUtf8(values->elementAt(i)));

    const std::string whitespace = facet(Definition::FACET_WHITESPACE);
    if (whitespace == "replace")
        type.whitespace = SimpleType::Whitespace::Replace;
    else if (whitespace == "collapse" || type.primitive != "string")
        type.whitespace = SimpleType::Whitespace::Collapse;
}

bool takesAnyText(const SimpleType& type)
{
    return (type.builtin == "string" || type.builtin == "normalizedString" || type.builtin == "token") && !type.item &&
           type.members.empty() && type.patterns.empty() && type.enumeration.empty() && !type.minLength &&
           !type.maxLength;
}

template <typename Float>
std::string canonicalFloat(std::string_view value)
{
    const std::string_view digits = value.substr(value.starts_with('+') ? 1 : 0);
    Float number = 0;
    if (std::from_chars(digits.begin(), digits.end(), number).ec != std::errc())
        return std::string(value);
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.begin(), buffer.end(), number == 0 ? Float{0} : number).ptr};
}

/// A duration is so many months and so many seconds.
std::string canonicalDuration(std::string_view value)
{
    std::string months = "0";
    std::string seconds = "0";
    std::string number;
    bool inTime = false;
    for (const char c : value) {
        inTime = inTime || c == 'T';
        if (isDigit(c) || c == '.') {
            number += c;
        } else if (!number.empty()) {
            const bool inMonths = !inTime && c != 'D';
            const char* unit = c == 'Y'             ? "12"
                               : c == 'D'           ? "86400"
                               : c == 'H'           ? "3600"
                               : inTime && c == 'M' ? "60"
                                                    : "1";
            std::string& total = inMonths ? months : seconds;
            total = decimal::add(total, decimal::multiply(std::exchange(number, {}), unit).value_or("0")).value_or("0");
        }
    }
    const bool isNegative = value.starts_with('-') && (months != "0" || seconds != "0");
    return (isNegative ? "-P" : "P") + months + "MT" + seconds + 'S';
}

Canonicaliser canonicaliserOfParts(const SimpleType& type)
{
    if (type.item) {
        return [item = type.item](std::string_view value) {
            std::vector<std::string> items;
            for (const std::string_view token : splitTokens(value))
                items.push_back(item->canonical(token));
            return joined(items, " ");
        };
    }
    return [members = type.members](std::string_view value) {
        const auto member =
            std::ranges::find_if(members, [&](const SimpleTypePtr& each) { return each->accepts(value); });
        return member == members.end() ? std::string(value) : (*member)->canonical(value);
    };
}

Canonicaliser canonicaliserOf(const SimpleType& type, const xercesc::DatatypeValidator* validator,
                              const std::shared_ptr<Grammar>& grammar)
{
    const std::string& primitive = type.primitive;
    if (type.item || !type.members.empty())
        return canonicaliserOfParts(type);
    if (primitive == "decimal")
        return [](std::string_view value) { return decimal::canonical(value).value_or(std::string(value)); };
    if (primitive == "float" || primitive == "double")
        return primitive == "float" ? canonicalFloat<float> : canonicalFloat<double>;
    if (primitive == "boolean")
        return [](std::string_view value) {
            return std::string(value == "1" ? "true" : value == "0" ? "false" : value);
        };
    if (primitive == "duration")
        return canonicalDuration;
    if (primitive == "hexBinary")
        return asciiLowered;
    if (primitive != "dateTime" && primitive != "date" && primitive != "time")
        return {};
    return [validator, grammar](std::string_view value) {
        const std::scoped_lock lock(grammar->validatorMutex());
        xercesc::MemoryManager* memory = xercesc::XMLPlatformUtils::fgMemoryManager;
        const XMLCh* spelling = validator->getCanonicalRepresentation(toUtf16(value).c_str(), memory, true);
        std::string result = spelling ? toUtf8(spelling) : std::string(value);
        memory->deallocate(const_cast<XMLCh*>(spelling));
        return result;
    };
}

std::function<bool(std::string_view)> checkOf(const SimpleType& type, xercesc::DatatypeValidator* validator,
                                              const std::shared_ptr<Grammar>& grammar)
{
    if (takesAnyText(type))
        return {};
    const bool countsCharacters = type.primitive == "string" && !type.item && type.enumeration.empty();
    const auto validate = [validator, grammar, countsCharacters, least = type.minLength.value_or(0),
                           most = type.maxLength.value_or(std::string::npos)](std::string_view value) {
        // Xerces counts a character beyond U+FFFF twice. It checks lengths last.
        if (countsCharacters && (codePointCount(value) < least || codePointCount(value) > most))
            return false;
        const std::u16string wide = toUtf16(value);
        const std::scoped_lock lock(grammar->validatorMutex());
        try {
            validator->validate(wide.c_str());
            return true;
        } catch (const xercesc::XMLException& problem) {
            return countsCharacters && (problem.getCode() == xercesc::XMLExcepts::VALUE_GT_maxLen ||
                                        problem.getCode() == xercesc::XMLExcepts::VALUE_NE_Len);
        }
    };
    if (type.members.empty())
        return validate;
    // Each member of a union has its own way with whitespace, which Xerces leaves to its caller.
    return [validate, members = type.members](std::string_view value) {
        return std::ranges::any_of(members, [&](const SimpleTypePtr& member) {
            return member->accepts(value) && validate(member->normalised(value));
        });
    };
}

} // namespace

SimpleTypePtr SimpleTypes::of(xercesc::XSTypeDefinition& definition)
{
    if (const auto known = m_converted.find(&definition); known != m_converted.end())
        return known->second;
    auto& simple = static_cast<Definition&>(definition);
    if (isBuiltIn(simple) && toUtf8(simple.getName()) == "anySimpleType")
        return textType();
    SimpleType type;
    readAncestry(simple, type);
    readFacets(simple, type);
    if (simple.getVariety() == Definition::VARIETY_LIST) {
        type.item = of(*simple.getItemType());
        type.role = type.item->role;
        type.whitespace = SimpleType::Whitespace::Collapse;
    } else if (simple.getVariety() == Definition::VARIETY_UNION) {
        for (XMLSize_t i = 0; i < simple.getMemberTypes()->size(); ++i)
            type.members.push_back(of(*simple.getMemberTypes()->elementAt(i)));
        const bool collapses = std::ranges::all_of(type.members, [](const SimpleTypePtr& member) {
            return member->whitespace == SimpleType::Whitespace::Collapse;
        });
        type.whitespace = collapses ? SimpleType::Whitespace::Collapse : SimpleType::Whitespace::Preserve;
    }
    if (type.name.empty()) {
        std::vector<std::string> names;
        for (const SimpleTypePtr& member : type.members)
            names.push_back(member->name);
        type.name = type.item ? "list of " + type.item->name : names.empty() ? "text" : joined(names, " or ");
    }
    type.check = checkOf(type, simple.getDatatypeValidator(), m_grammar);
    type.canonicalise = canonicaliserOf(type, simple.getDatatypeValidator(), m_grammar);
    return m_converted[&definition] = std::make_shared<const SimpleType>(std::move(type));
}

} // namespace espalier::schema::xsd
