#pragma once

#include "schema/schema.h"

#include <unordered_map>

/// Edge++ and LILO give each element a type and a label. This is what a stored file tells a reader about them.
namespace espalier::storage {

using TypeIndex = std::size_t;

/// Three types that every grammar starts with, under these names.
inline constexpr TypeIndex documentType = 0;
inline constexpr TypeIndex textRunType = 1; ///< A run of text in mixed content.
inline constexpr TypeIndex untypedType = 2; ///< What a wildcard lets in.
inline constexpr std::string_view documentName = "#document";
inline constexpr std::string_view textRunName = "#text";
inline constexpr std::string_view untypedName = "#any";

/// xsi:nil is stored as the attribute that it is.
inline constexpr std::string_view nilLabel = "{http://www.w3.org/2001/XMLSchema-instance}nil";

/// The local name if it is in the `home` namespace, and else "{namespace}local". An attribute's home is no namespace.
std::string labelOf(std::string_view uri, std::string_view local, std::string_view home = {});
/// The views are into the arguments.
xml::NameView nameOf(std::string_view label, std::string_view home = {});

struct TypeFacts {
    std::string name;
    schema::Content content = schema::Content::Empty;
    /// The label of the XSD type, if an element has to name it in xsi:type.
    std::optional<std::string> xsiType;
    /// The position of each declared attribute, by its label.
    std::unordered_map<std::string, std::size_t> attributeOrder;

    /// The order of attributes that no trivia say more about: as declared, then by label.
    [[nodiscard]] bool usuallyPrecedes(const std::string& label, const std::string& other) const;
};

/// The usual whitespace at one depth of element content.
struct Indent {
    std::optional<std::string> beforeStart;
    std::optional<std::string> beforeEnd;
};

struct Vocabulary {
    std::vector<TypeFacts> types;
    /// The namespace that labels leave out. Under a DTD there is none, and a prefix is part of the label.
    std::optional<std::string> home;
    std::vector<Indent> indents;
};

} // namespace espalier::storage
