#include "xml/marked_names.h"

#include "base/text_tools.h"
#include "xml/name.h"

#include <array>

namespace espalier::xml {
namespace {

constexpr std::string_view markStart = "Q{";
constexpr std::string_view emptyMark = "Q{%}";

/// What a namespace name cannot have inside a mark. local:marked in core/xquery/runtime.xq does the same.
constexpr std::array<std::pair<char, std::string_view>, 6> markEscapes{
    {{'%', "%25"}, {'}', "%7D"}, {' ', "%20"}, {'\t', "%09"}, {'\n', "%0A"}, {'\r', "%0D"}}};

std::string markFor(std::string_view uri)
{
    std::string mark(markStart);
    for (const char& c : uri) {
        const auto* escape = std::ranges::find(markEscapes, c, [](const auto& each) { return each.first; });
        mark += escape == markEscapes.end() ? std::string_view(&c, 1) : escape->second;
    }
    return mark + '}';
}

std::string uriInMark(std::string_view escaped)
{
    std::string uri;
    while (!escaped.empty()) {
        const auto* escape =
            std::ranges::find_if(markEscapes, [&](const auto& each) { return escaped.starts_with(each.second); });
        uri += escape == markEscapes.end() ? escaped.front() : escape->first;
        escaped.remove_prefix(escape == markEscapes.end() ? 1 : escape->second.size());
    }
    return uri;
}

} // namespace

MarkedName readMarked(std::string_view token)
{
    if (token.starts_with(emptyMark))
        return {std::nullopt, token.substr(emptyMark.size())};
    const std::size_t end = token.starts_with(markStart) ? token.find('}') : std::string_view::npos;
    if (end == std::string_view::npos)
        return {std::nullopt, token};
    return {uriInMark(token.substr(markStart.size(), end - markStart.size())), token.substr(end + 1)};
}

std::string withEachToken(std::string_view text, const std::function<std::string(std::string_view)>& change)
{
    std::string result;
    while (!text.empty()) {
        const std::string_view token(text.begin(),
                                     std::ranges::find_if(text, [](unsigned char c) { return c <= ' '; }));
        result += token.empty() ? std::string(1, text.front()) : change(token);
        text.remove_prefix(std::max<std::size_t>(token.size(), 1));
    }
    return result;
}

std::string withMarks(std::string_view text,
                      const std::function<std::optional<std::string_view>(std::string_view)>& namespaceOf)
{
    return withEachToken(text, [&](std::string_view token) {
        const std::optional<std::string_view> uri = isName(token) ? namespaceOf(token) : std::nullopt;
        return (uri ? markFor(*uri) : std::string(token.starts_with(markStart) ? emptyMark : "")).append(token);
    });
}

std::string withMarks(std::string_view text, const std::map<std::string, std::string>& namespacesByPrefix)
{
    return withEachToken(text, [&](std::string_view token) {
        const auto bound = namespacesByPrefix.find(std::string(prefixOf(token)));
        return (bound != namespacesByPrefix.end() && isName(token) ? markFor(bound->second) : std::string())
            .append(token);
    });
}

std::string withoutMarks(std::string_view text)
{
    return withEachToken(text, [](std::string_view token) { return std::string(readMarked(token).spelling); });
}

std::string canonicalNames(std::string_view text)
{
    return withEachToken(collapsed(text), [](std::string_view token) {
        const MarkedName name = readMarked(token);
        if (!name.uri)
            return std::string(token);
        return (name.uri->empty() ? std::string() : markFor(*name.uri)).append(localPartOf(name.spelling));
    });
}

} // namespace espalier::xml
