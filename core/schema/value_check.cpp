#include "schema/value_check.h"

#include "schema/atoms.h"

namespace espalier::schema {
namespace {

bool isIntegerLiteral(std::string_view text)
{
    text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
    return !text.empty() && std::ranges::all_of(text, isDigit);
}

bool isLanguageTag(std::string_view text)
{
    static const Regex tag = Regex::ofFacet("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*");
    return tag.foundIn(text);
}

auto literalTestOf(const SimpleType& type) -> bool (*)(std::string_view)
{
    const std::string& builtin = type.builtin;
    if (type.primitive == "decimal" && builtin != "decimal")
        return isIntegerLiteral;
    if (builtin == "language")
        return isLanguageTag;
    if (builtin == "NMTOKEN")
        return xml::isNameToken;
    if (builtin == "Name" || builtin == "NCName" || builtin == "ID" || builtin == "IDREF" || builtin == "ENTITY")
        return builtin == "Name" || type.isOfDtd ? xml::isName : isNcName;
    return primitiveNamed(type.primitive).isLiteral;
}

bool hasLengthOf(const SimpleType& type, std::size_t length)
{
    return length >= type.minLength.value_or(0) && length <= type.maxLength.value_or(length);
}

bool hasDigitsOf(const SimpleType& type, const DecimalDigits& digits)
{
    return (!type.totalDigits || digits.whole.size() + digits.fraction.size() <= *type.totalDigits) &&
           (!type.fractionDigits || digits.fraction.size() <= *type.fractionDigits);
}

/// `inward` is greater for a value on the inner side of the bound.
bool admits(const SimpleType::Bound& bound, std::partial_ordering inward)
{
    return std::is_gt(inward) || (std::is_eq(inward) && bound.inclusive);
}

bool isMadeOfNames(const SimpleType& type)
{
    return Atom{&type}.isName() || (type.item && type.item->holdsNames()) ||
           std::ranges::any_of(type.members, &SimpleType::holdsNames);
}

const xml::NamespaceScope& noNamespaces()
{
    static const xml::NamespaceScope none;
    return none;
}

} // namespace

ValueCheck::ValueCheck(const SimpleType& type)
    : m_primitive(primitiveNamed(type.primitive)), m_isLiteral(literalTestOf(type)),
      m_limitsDecimals(type.primitive == "decimal" &&
                       (type.lower || type.upper || type.totalDigits || type.fractionDigits)),
      m_lower(m_limitsDecimals && type.lower ? type.lower->value : ""),
      m_upper(m_limitsDecimals && type.upper ? type.upper->value : ""), m_holdsNames(isMadeOfNames(type)),
      m_listsTexts(!type.hasSpellings() && !m_holdsNames)
{
    for (std::size_t i = 0; i < type.enumeration.size(); ++i) {
        const std::string value = type.normalised(type.enumeration[i]);
        m_listed.insert(m_listsTexts
                            ? value
                            : identityOf(type, value, m_holdsNames ? type.enumerationScopes.at(i) : noNamespaces()));
    }
}

bool ValueCheck::accepts(const SimpleType& type, std::string_view value, const xml::NamespaceScope* namespaces) const
{
    const auto fitsPatterns = [&](std::string_view literal) {
        return std::ranges::all_of(type.patterns, [&](const Regex& pattern) { return pattern.foundIn(literal); });
    };
    bool isRight = false;
    if (type.item) {
        const std::vector<std::string_view> items = splitTokens(value);
        const auto isItem = [&](std::string_view item) { return type.item->accepts(item, namespaces); };
        isRight = hasLengthOf(type, items.size()) && std::ranges::all_of(items, isItem) && fitsPatterns(value);
    } else if (!type.members.empty()) {
        // The first member that takes the text gives the value, and says what whitespace means in it.
        const auto member = std::ranges::find_if(
            type.members, [&](const SimpleTypePtr& each) { return each->accepts(value, namespaces); });
        isRight = member != type.members.end() && (type.patterns.empty() || fitsPatterns((*member)->normalised(value)));
    } else {
        isRight = isAtom(type, value) && fitsPatterns(value);
    }
    return isRight && (m_listed.empty() || isListed(type, value, namespaces));
}

bool ValueCheck::isAtom(const SimpleType& type, std::string_view value) const
{
    if (!m_isLiteral(value))
        return false;
    if ((type.minLength || type.maxLength) && m_primitive.length && !hasLengthOf(type, m_primitive.length(value)))
        return false;
    if (m_limitsDecimals) {
        const DecimalDigits digits(value);
        return hasDigitsOf(type, digits) && (!type.lower || admits(*type.lower, digits <=> m_lowerDigits)) &&
               (!type.upper || admits(*type.upper, m_upperDigits <=> digits));
    }
    return (!type.lower || admits(*type.lower, m_primitive.compare(value, type.lower->value))) &&
           (!type.upper || admits(*type.upper, m_primitive.compare(type.upper->value, value)));
}

bool ValueCheck::isListed(const SimpleType& type, std::string_view value, const xml::NamespaceScope* namespaces) const
{
    if (m_listsTexts)
        return m_listed.contains(value);
    if (namespaces || !m_holdsNames)
        return m_listed.contains(identityOf(type, value, namespaces ? *namespaces : noNamespaces()));
    // A prefix could stand for any namespace.
    const auto isAlike = [](const Atom& one, const Atom& other) {
        if (one.type->primitive != other.type->primitive)
            return false;
        return one.isName() ? xml::localPartOf(one.text) == xml::localPartOf(other.text)
                            : one.type->canonical(one.text) == other.type->canonical(other.text);
    };
    const std::vector<Atom> atoms = atomsOf(type, value);
    return std::ranges::any_of(type.enumeration, [&](const std::string& listed) {
        return std::ranges::equal(atoms, atomsOf(type, listed), isAlike);
    });
}

} // namespace espalier::schema
