#include "xml/scan/spelling.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <libxml/chvalid.h>

namespace espalier::xml::scan {
namespace {

/// `name` is what stands between "&" and ";".
bool appendReferent(std::string& target, std::string_view name)
{
    constexpr std::array<std::pair<std::string_view, char>, 5> predefined{
        {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
    for (const auto& [entity, character] : predefined) {
        if (name == entity) {
            target += character;
            return true;
        }
    }
    if (!name.starts_with('#'))
        return false;
    const bool isHexadecimal = name.starts_with("#x");
    const char* end = name.data() + name.size();
    std::uint32_t code = 0;
    const auto [stop, problem] =
        std::from_chars(name.data() + (isHexadecimal ? 2 : 1), end, code, isHexadecimal ? 16 : 10);
    if (problem != std::errc() || stop != end || !xmlIsCharQ(code))
        return false;
    appendUtf8(target, code);
    return true;
}

template <typename AppendLiteral>
bool appendResolved(std::string& target, std::string_view spelled, const AppendLiteral& appendLiteral)
{
    while (true) {
        const std::size_t start = spelled.find('&');
        appendLiteral(spelled.substr(0, start));
        if (start == std::string_view::npos)
            return true;
        const std::size_t end = spelled.find(';', start);
        if (end == std::string_view::npos || !appendReferent(target, spelled.substr(start + 1, end - start - 1)))
            return false;
        spelled.remove_prefix(end + 1);
    }
}

} // namespace

bool appendText(std::string& target, std::string_view spelled)
{
    return spelled.find("]]>") == std::string_view::npos &&
           appendResolved(target, spelled, [&](std::string_view literal) { target += literal; });
}

bool appendAttributeValue(std::string& target, std::string_view spelled)
{
    return spelled.find('<') == std::string_view::npos &&
           appendResolved(target, spelled, [&](std::string_view literal) {
               std::ranges::replace_copy_if(literal, std::back_inserter(target), isSpace, ' ');
           });
}

} // namespace espalier::xml::scan
