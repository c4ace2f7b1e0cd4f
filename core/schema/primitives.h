#pragma once

#include <compare>
#include <span>
#include <string>
#include <string_view>

namespace espalier::schema {

/// One of the 19 primitive types of XSD 1.0. Its functions take texts whose whitespace is normalised, and all but the
/// first take only literals.
struct Primitive {
    std::string_view name;
    bool (*isLiteral)(std::string_view text) = nullptr;
    /// The same text for equal values. Null where a value has only one spelling.
    std::string (*canonical)(std::string_view literal) = nullptr;
    /// Null where the values have no order.
    std::partial_ordering (*compare)(std::string_view left, std::string_view right) = nullptr;
    /// What the length facets count. Null where they say nothing.
    std::size_t (*length)(std::string_view literal) = nullptr;
};

std::span<const Primitive> primitives();
/// There must be one of this name.
const Primitive& primitiveNamed(std::string_view name);

/// The digits of an xs:decimal that count: those of "-01.50" are "1" and "5".
struct DecimalDigits {
    explicit DecimalDigits(std::string_view literal);
    std::strong_ordering operator<=>(const DecimalDigits& other) const;

    bool isNegative = false; ///< Zero is not.
    std::string_view whole;
    std::string_view fraction;
};

bool isNcName(std::string_view text);

} // namespace espalier::schema
