#include "schema/simple_type.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::schema {

std::string SimpleType::normalised(std::string_view value) const
{
    if (whitespace == Whitespace::Collapse)
        return collapsed(value);
    std::string result(value);
    if (whitespace == Whitespace::Replace)
        std::ranges::replace_if(result, isSpace, ' ');
    return result;
}

bool SimpleType::accepts(std::string_view value) const
{
    if (!check)
        return true;
    return mayHoldSpace(value) ? check(normalised(value)) : check(value);
}

std::string SimpleType::canonical(std::string_view value) const
{
    return canonicalise ? canonicalise(normalised(value)) : normalised(value);
}

bool SimpleType::isSingleToken() const
{
    return !item && (role != Role::Plain || builtin == "NMTOKEN" || builtin == "NCName" || builtin == "Name");
}

std::string SimpleType::description() const
{
    if (!enumeration.empty())
        return '(' + listed(enumeration) + ')';
    std::vector<std::string> details;
    if (asciiLowered(name) != asciiLowered(builtin) && name != "text" && !item && members.empty())
        details.push_back(builtin);
    if (!patterns.empty())
        details.push_back("pattern " + patterns.front());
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

SimpleTypePtr textType()
{
    static const auto type = std::make_shared<const SimpleType>();
    return type;
}

} // namespace espalier::schema
