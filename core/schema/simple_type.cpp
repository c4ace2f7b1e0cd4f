#include "schema/simple_type.h"

#include "base/text_tools.h"
#include "schema/value_check.h"

#include <algorithm>

namespace espalier::schema {
namespace {

/// XML text never holds it.
constexpr char markOfMember = '\x1E';

/// Of a union: the first member that accepts the value, or that member's member.
const SimpleType* memberFor(const SimpleType& type, std::string_view value)
{
    const auto member = std::ranges::find_if(type.members, [&](const auto& each) { return each->accepts(value); });
    if (member == type.members.end())
        return nullptr;
    return (*member)->members.empty() ? member->get() : memberFor(**member, value);
}

} // namespace

std::string SimpleType::normalised(std::string_view value) const
{
    if (whitespace == Whitespace::Collapse)
        return collapsed(value);
    std::string result(value);
    if (whitespace == Whitespace::Replace)
        std::ranges::replace_if(result, isSpace, ' ');
    return result;
}

bool SimpleType::accepts(std::string_view value, const xml::NamespaceScope* namespaces) const
{
    if (!check)
        return true;
    if (whitespace == Whitespace::Preserve || !mayHoldSpace(value))
        return check->accepts(*this, value, namespaces);
    if (isOfDtd && value.find_first_of("\t\n\r") != std::string_view::npos)
        return false;
    return check->accepts(*this, normalised(value), namespaces);
}

std::string SimpleType::canonical(std::string_view value) const
{
    if (item) {
        std::vector<std::string> items;
        for (const std::string_view token : splitTokens(value))
            items.push_back(item->canonical(token));
        return joined(items, " ");
    }
    if (const SimpleType* member = memberFor(*this, value)) {
        // Of a decimal and a float, 1 is the one and 1e0 the other, and the two are not equal.
        const std::string form = member->canonical(value);
        const SimpleType* reader = memberFor(*this, form);
        return reader && reader->primitive != member->primitive ? member->primitive + markOfMember + form : form;
    }
    const std::string literal = normalised(value);
    const Primitive& own = primitiveNamed(primitive);
    return own.canonical && own.isLiteral(literal) ? own.canonical(literal) : literal;
}

bool SimpleType::hasSpellings() const
{
    return item || !members.empty() || primitiveNamed(primitive).canonical;
}

bool SimpleType::holdsNames() const
{
    return check && check->holdsNames();
}

bool SimpleType::isSingleToken() const
{
    return !item && (role != Role::Plain || builtin == "NMTOKEN" || builtin == "NCName" || builtin == "Name");
}

std::string SimpleType::description() const
{
    if (!enumeration.empty())
        return '(' + listed(enumeration) + ')';
    if (builtin == "ENTITY" && maxLength == 0U)
        return name + " (none is declared)";
    std::vector<std::string> details;
    if (asciiLowered(name) != asciiLowered(builtin) && name != "text" && !item && members.empty())
        details.push_back(builtin);
    if (!patterns.empty())
        details.push_back("pattern " + patterns.front().pattern());
    if (minLength && !item)
        details.push_back("length ≥ " + std::to_string(*minLength));
    if (maxLength)
        details.push_back("length ≤ " + std::to_string(*maxLength));
    if (lower)
        details.push_back((lower->inclusive ? "≥ " : "> ") + lower->value);
    if (upper)
        details.push_back((upper->inclusive ? "≤ " : "< ") + upper->value);
    return details.empty() ? name : name + " (" + joined(details, ", ") + ')';
}

SimpleTypePtr makeType(SimpleType type)
{
    const bool takesAnyText =
        (type.builtin == "string" || type.builtin == "normalizedString" || type.builtin == "token") && !type.item &&
        type.members.empty() && type.patterns.empty() && type.enumeration.empty() && !type.minLength && !type.maxLength;
    type.check = takesAnyText ? nullptr : std::make_shared<const ValueCheck>(type);
    return std::make_shared<const SimpleType>(std::move(type));
}

SimpleTypePtr textType()
{
    static const auto type = std::make_shared<const SimpleType>();
    return type;
}

} // namespace espalier::schema
