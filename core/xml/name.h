#pragma once

#include <compare>
#include <string>
#include <string_view>

namespace espalier::xml {

inline constexpr std::string_view xmlNamespace = "http://www.w3.org/XML/1998/namespace";
inline constexpr std::string_view xsdNamespace = "http://www.w3.org/2001/XMLSchema";
inline constexpr std::string_view xsiNamespace = "http://www.w3.org/2001/XMLSchema-instance";

/// That of the recommendation, or of its last draft, which libxml2 still follows.
constexpr bool isXIncludeNamespace(std::string_view uri)
{
    return uri == "http://www.w3.org/2001/XInclude" || uri == "http://www.w3.org/2003/XInclude";
}

/// An expanded name. A DTD knows no namespaces, so its names have no `uri`, and keep any prefix in `local`.
struct Name {
    std::string uri;
    std::string local;

    auto operator<=>(const Name&) const = default;
};

/// "xlink" of "xlink:href", or nothing.
std::string_view prefixOf(std::string_view qualified);
/// "href" of "xlink:href".
std::string_view localPartOf(std::string_view qualified);
std::string qualifiedName(std::string_view prefix, std::string_view local);
bool isNamespaceDeclaration(std::string_view qualified);

bool isName(std::string_view text);
bool isNameToken(std::string_view text);
/// Whether XML 1.0 can hold every character of the text.
bool isXmlText(std::string_view text);

} // namespace espalier::xml
