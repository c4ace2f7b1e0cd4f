#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace espalier::schema {

struct SimpleType;
using SimpleTypePtr = std::shared_ptr<const SimpleType>;

/// The values that an attribute, or an element without children, may have.
struct SimpleType {
    enum class Whitespace { Preserve, Replace, Collapse };
    enum class Role { Plain, Id, IdRef };
    struct Bound {
        std::string value;
        bool inclusive = true;

        bool operator==(const Bound&) const = default;
    };

    std::string name = "text";        ///< For people.
    std::string builtin = "string";   ///< The nearest built-in XSD type.
    std::string primitive = "string"; ///< The built-in type that gives it its values: "decimal" for an int.
    Whitespace whitespace = Whitespace::Preserve;
    Role role = Role::Plain;            ///< Of a list: the role of its items.
    SimpleTypePtr item;                 ///< Set for a list.
    std::vector<SimpleTypePtr> members; ///< Set for a union.

    // The facets describe the type. `check` decides it.
    std::vector<std::string> enumeration;
    std::vector<std::string> patterns;
    std::optional<std::size_t> minLength;
    std::optional<std::size_t> maxLength;
    std::optional<Bound> lower;
    std::optional<Bound> upper;
    std::optional<std::size_t> totalDigits;
    std::optional<std::size_t> fractionDigits;

    /// Decides a normalised value. Empty where any text will do.
    std::function<bool(std::string_view)> check;
    /// Gives equal values one spelling, as keys need: 1.0 and 1 as decimals. Empty where a value has only one.
    std::function<std::string(std::string_view)> canonicalise;

    [[nodiscard]] std::string normalised(std::string_view value) const;
    [[nodiscard]] bool accepts(std::string_view value) const;
    [[nodiscard]] std::string canonical(std::string_view value) const;
    /// Whether a valid value is always exactly one token.
    [[nodiscard]] bool isSingleToken() const;
    /// The name, with the values of an enumeration.
    [[nodiscard]] std::string description() const;
};

/// Any text.
SimpleTypePtr textType();

} // namespace espalier::schema
