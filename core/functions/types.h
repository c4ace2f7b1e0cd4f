#pragma once

#include "schema/schema.h"

/// The types of values and the functions on them, which rules, SQL and SQL-X share. A value is always held as the text
/// that it was spelt as. Its type says which texts are one value, and how values are ordered.
namespace espalier::functions {

/// In a comparison, a side of an earlier type is read as the later type of the other side.
enum class Type {
    Untyped, ///< Equal by code points, and ordered as numbers where both are numerals.
    String,
    Token, ///< A string in which the amount of whitespace does not count.
    QName, ///< Names, or lists of them. Those of a mapping are marked with their namespaces: see xml/marked_names.h.
    Base64,
    Hex,
    Number,
    Double, ///< It has INF and -INF. NaN compares as a missing value does.
    Duration,
    Time,
    Moment, ///< A date or a dateTime. A date counts from its midnight, and a moment without a zone is in UTC.
    Boolean,
    Node, ///< Not a value: nodes compare by identity, and are in document order.
};

using OptionalText = std::optional<std::string>;

/// How the values of one type compare. Both functions give nothing for a text that is no such value.
struct ValueSpace {
    Type type;
    std::string_view name; ///< Generated code names its helpers after it.
    /// The same text for equal values. Null where a value has only one spelling.
    OptionalText (*canonical)(std::string_view text) = nullptr;
    /// A text whose bytes sort as the value does. Null where the value's own do. Untyped numerals come first.
    OptionalText (*sortKey)(std::string_view text) = nullptr;
};

std::span<const ValueSpace> valueSpaces();
const ValueSpace& valueSpaceOf(Type type);

/// A list is a Token as a whole, and with `ofItems` has the type of its items. A DTD has no types, nor has an
/// inferred schema.
Type typeOf(const schema::SimpleType& type, const schema::Schema& schema, bool ofItems = false);
/// The type of what is either of two values.
Type commonType(Type one, Type other);

constexpr Type comparisonType(Type left, Type right)
{
    return std::max(left, right);
}

/// Whether some value of one type cannot be read as the other.
constexpr bool mayNotConvert(Type from, Type to)
{
    return to >= Type::Number && from != to && (from != Type::Number || to != Type::Double);
}

/// Negative, zero or positive. Nothing if a side is no value of the type.
std::optional<int> compare(Type type, std::string_view left, std::string_view right);

} // namespace espalier::functions
