#pragma once

#include "base/regex.h"
#include "xml/namespace_scope.h"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace espalier::schema {

class ValueCheck;
struct SimpleType;
using SimpleTypePtr = std::shared_ptr<const SimpleType>;

/// The values that an attribute, or an element without children, may have. Threads may share one.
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

    /// A DTD lets an ID hold colons, and takes only the space for whitespace: a tab that stands in a value stays.
    bool isOfDtd = false;

    std::vector<std::string> enumeration;
    std::vector<xml::NamespaceScope> enumerationScopes; ///< Where each is listed, if the type holds names.
    std::vector<Regex> patterns;                        ///< All must match. That of the last restriction is first.
    std::optional<std::size_t> minLength;
    std::optional<std::size_t> maxLength;
    std::optional<Bound> lower;
    std::optional<Bound> upper;
    std::optional<std::size_t> totalDigits;
    std::optional<std::size_t> fractionDigits;

    /// Set by makeType(). Null where any text will do.
    std::shared_ptr<const ValueCheck> check;

    [[nodiscard]] std::string normalised(std::string_view value) const;
    /// Without `namespaces`, a prefix in the value may stand for whichever an enumeration asks for.
    [[nodiscard]] bool accepts(std::string_view value, const xml::NamespaceScope* namespaces = nullptr) const;
    /// Gives equal values of this type one spelling: 1.0 and 1 as decimals. Any other text is only normalised.
    [[nodiscard]] std::string canonical(std::string_view value) const;
    /// Whether normalised texts that differ can be one value.
    [[nodiscard]] bool hasSpellings() const;
    /// Whether a value can be or hold a QName or a NOTATION.
    [[nodiscard]] bool holdsNames() const;
    /// Whether a valid value is always exactly one token.
    [[nodiscard]] bool isSingleToken() const;
    /// The name, with the values of an enumeration.
    [[nodiscard]] std::string description() const;
};

/// A type that decides its values by the facets that it was given.
SimpleTypePtr makeType(SimpleType type);

/// Any text.
SimpleTypePtr textType();

} // namespace espalier::schema
