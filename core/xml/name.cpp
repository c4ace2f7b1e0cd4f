#include "xml/name.h"

#include "base/byte_set.h"
#include "base/text_tools.h"

#include <algorithm>
#include <libxml/tree.h>
#include <libxml/valid.h>

namespace espalier::xml {
namespace {

constexpr bool isAsciiNameStart(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == ':';
}

bool isAsciiNameToken(std::string_view text)
{
    static constexpr ByteSet nameBytes(
        [](char c) { return isAsciiNameStart(c) || isDigit(c) || c == '-' || c == '.'; });
    return !text.empty() && std::ranges::all_of(text, [](char c) { return nameBytes.has(c); });
}

} // namespace

std::string_view prefixOf(std::string_view qualified)
{
    const auto colon = qualified.find(':');
    return colon == std::string_view::npos ? std::string_view() : qualified.substr(0, colon);
}

std::string_view localPartOf(std::string_view qualified)
{
    return qualified.substr(qualified.find(':') + 1);
}

std::string qualifiedName(std::string_view prefix, std::string_view local)
{
    return prefix.empty() ? std::string(local) : std::string(prefix).append(":").append(local);
}

bool isNamespaceDeclaration(std::string_view qualified)
{
    return qualified == "xmlns" || qualified.starts_with("xmlns:");
}

bool isName(std::string_view text)
{
    if (isAsciiNameToken(text))
        return isAsciiNameStart(text.front());
    return xmlValidateNameValue(reinterpret_cast<const xmlChar*>(std::string(text).c_str())) == 1;
}

bool isNameToken(std::string_view text)
{
    return isAsciiNameToken(text) ||
           xmlValidateNmtokenValue(reinterpret_cast<const xmlChar*>(std::string(text).c_str())) == 1;
}

bool isXmlText(std::string_view text)
{
    const auto isControl = [](char c) {
        return static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' && c != '\r';
    };
    return std::ranges::none_of(text, isControl) && text.find("\xEF\xBF\xBE") == std::string_view::npos &&
           text.find("\xEF\xBF\xBF") == std::string_view::npos;
}

} // namespace espalier::xml
