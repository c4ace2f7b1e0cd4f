#include "functions/types.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/moments.h"
#include "schema/duration.h"
#include "schema/primitives.h"
#include "xml/marked_names.h"

#include <algorithm>
#include <array>

namespace espalier::functions {
namespace {

/// The sign, the length of the whole part, and the digits. Those of a negative number are complemented.
OptionalText numberKey(std::string_view text)
{
    OptionalText digits = decimal::canonical(text);
    if (!digits)
        return std::nullopt;
    const bool isNegative = digits->starts_with('-');
    digits->erase(0, isNegative ? 1 : 0);
    constexpr std::size_t padding = 10'000'000;
    digits->insert(0, std::to_string(padding + std::min(digits->find('.'), digits->size())));
    if (!isNegative)
        return 'c' + *digits;
    for (char& c : *digits)
        c = isDigit(c) ? static_cast<char>('9' - c + '0') : c;
    return 'b' + *digits + '~';
}

/// The numerals stand together, where the digits do among other texts.
OptionalText untypedKey(std::string_view text)
{
    return numberKey(text).value_or((text < "0" ? '!' : 'd') + std::string(text));
}

OptionalText canonicalIn(const schema::Primitive& primitive, std::string_view text)
{
    text = trimmed(text);
    return primitive.isLiteral(text) ? OptionalText(primitive.canonical(text)) : std::nullopt;
}

OptionalText canonicalDouble(std::string_view text)
{
    static const schema::Primitive& primitive = schema::primitiveNamed("double");
    const OptionalText shortest = canonicalIn(primitive, text);
    return !shortest || shortest->ends_with("INF") ? shortest : decimal::canonical(*shortest);
}

OptionalText doubleKey(std::string_view text)
{
    const OptionalText value = canonicalDouble(text);
    return value == "INF" ? "d" : value == "-INF" ? "a" : numberKey(value.value_or(""));
}

OptionalText canonicalDuration(std::string_view text)
{
    static const schema::Primitive& primitive = schema::primitiveNamed("duration");
    return canonicalIn(primitive, text);
}

/// XSD leaves a month and 30 days unordered. Here a month has its mean length.
OptionalText durationKey(std::string_view text)
{
    const std::optional<schema::Duration> duration = schema::readDuration(trimmed(text));
    if (!duration)
        return std::nullopt;
    return numberKey(*decimal::add(*decimal::multiply(duration->months, "2629746"), duration->seconds));
}

OptionalText canonicalBoolean(std::string_view text)
{
    static const schema::Primitive& primitive = schema::primitiveNamed("boolean");
    return canonicalIn(primitive, text);
}

OptionalText canonicalToken(std::string_view text)
{
    return collapsed(text);
}

OptionalText canonicalQName(std::string_view text)
{
    return xml::canonicalNames(text);
}

/// Names have no order of their own, so they go by their spelling.
OptionalText qnameKey(std::string_view text)
{
    return collapsed(xml::withoutMarks(text));
}

// A text that is not binary data only differs from all that is, so these two take any.
OptionalText canonicalBase64(std::string_view text)
{
    static const schema::Primitive& primitive = schema::primitiveNamed("base64Binary");
    return primitive.canonical(collapsed(text));
}

OptionalText canonicalHex(std::string_view text)
{
    static const schema::Primitive& primitive = schema::primitiveNamed("hexBinary");
    return primitive.canonical(trimmed(text));
}

constexpr std::array spaces{
    ValueSpace{Type::Untyped, "untyped", nullptr, untypedKey},
    ValueSpace{Type::String, "string"},
    ValueSpace{Type::Token, "token", canonicalToken, canonicalToken},
    ValueSpace{Type::QName, "qname", canonicalQName, qnameKey},
    ValueSpace{Type::Base64, "base64", canonicalBase64, canonicalBase64},
    ValueSpace{Type::Hex, "hex", canonicalHex, canonicalHex},
    ValueSpace{Type::Number, "number", decimal::canonical, numberKey},
    ValueSpace{Type::Double, "double", canonicalDouble, doubleKey},
    ValueSpace{Type::Duration, "duration", canonicalDuration, durationKey},
    ValueSpace{Type::Time, "time", canonicalTime, timeKey},
    ValueSpace{Type::Moment, "date", canonicalMoment, momentKey},
    ValueSpace{Type::Boolean, "boolean", canonicalBoolean, canonicalBoolean},
    ValueSpace{Type::Node, "node"},
};

} // namespace

std::span<const ValueSpace> valueSpaces()
{
    return spaces;
}

const ValueSpace& valueSpaceOf(Type type)
{
    return spaces.at(static_cast<std::size_t>(type));
}

Type typeOf(const schema::SimpleType& type, const schema::Schema& schema, bool ofItems)
{
    static const std::map<std::string_view, Type> primitives{
        {"decimal", Type::Number},      {"float", Type::Double},    {"double", Type::Double},
        {"duration", Type::Duration},   {"time", Type::Time},       {"date", Type::Moment},
        {"hexBinary", Type::Hex},       {"boolean", Type::Boolean}, {"dateTime", Type::Moment},
        {"base64Binary", Type::Base64},
    };
    // A guess must not make one key of 1.1 and 1.10, which may well be versions.
    if (!schema.usesNamespaces || schema.isInferred || type.isOfDtd || &type == schema::textType().get())
        return Type::Untyped;
    if (type.holdsNames())
        return Type::QName;
    if (type.item)
        return ofItems ? typeOf(*type.item, schema) : Type::Token;
    // A number of JSON is a decimal, which may have an exponent.
    if (type.primitive == "decimal")
        return Type::Number;
    std::optional<Type> common;
    for (const schema::SimpleTypePtr& member : type.members) {
        const Type own = typeOf(*member, schema, ofItems);
        common = commonType(common.value_or(own), own);
    }
    if (common)
        return *common;
    if (const auto known = primitives.find(type.primitive); known != primitives.end())
        return known->second;
    return type.whitespace == schema::SimpleType::Whitespace::Collapse ? Type::Token : Type::String;
}

Type commonType(Type one, Type other)
{
    const auto [lesser, greater] = std::minmax(one, other);
    if (lesser == Type::Number && greater == Type::Double)
        return greater;
    return lesser == greater || greater <= Type::Token ? lesser : Type::Untyped;
}

std::optional<int> compare(Type type, std::string_view left, std::string_view right)
{
    const auto sortKey = type == Type::Untyped ? numberKey : valueSpaceOf(type).sortKey;
    const OptionalText first = sortKey ? sortKey(left) : std::nullopt;
    const OptionalText second = first ? sortKey(right) : std::nullopt;
    if (second)
        return first->compare(*second);
    return type <= Type::String ? std::optional(left.compare(right)) : std::nullopt;
}

} // namespace espalier::functions
