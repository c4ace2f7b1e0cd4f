#include "xquery/library.h"

#include "base/text_tools.h"
#include "xquery/printer.h"
#include "xquery/runtime.xq.h"

#include <algorithm>

namespace espalier::xquery {
namespace {

/// What a use of the declaration looks like: "local:name(" or "$name".
std::string useOf(std::string_view declaration)
{
    constexpr std::string_view keyword = "declare ";
    if (!declaration.starts_with(keyword))
        return useOf(declaration.substr(declaration.find('\n') + 1));
    const std::size_t start = declaration.find(' ', keyword.size()) + 1;
    const std::size_t end = declaration.find_first_of("( ", start);
    return std::string(declaration.substr(start, end - start + (declaration[end] == '(' ? 1 : 0)));
}

std::string withNames(std::string text, const std::map<std::string, std::string>& names)
{
    for (std::size_t at = text.find('$'); at != std::string::npos && !names.empty(); at = text.find('$', at)) {
        ++at;
        const std::size_t length = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz-:", at) - at;
        if (const auto known = names.find(text.substr(at, length)); known != names.end())
            text.replace(at, length, known->second);
    }
    return text;
}

} // namespace

Library::Library() : m_texts{library::runtime} {}

void Library::add(std::string_view text)
{
    if (std::ranges::count(m_texts, text) == 0)
        m_texts.push_back(text);
}

std::vector<std::string> Library::offeredDeclarations() const
{
    constexpr std::string_view opening = " (: with ";
    constexpr std::string_view closing = " :)";
    std::vector<std::string> declarations;
    for (const std::string_view text : m_texts) {
        std::vector<std::string> lines;
        for (std::string_view line : split(text, '\n')) {
            if (const std::size_t mark = line.find(opening); mark != std::string_view::npos) {
                line.remove_suffix(closing.size());
                if (!m_features.contains(line.substr(mark + opening.size())))
                    continue;
                line = line.substr(0, mark);
            }
            lines.emplace_back(line);
            if (line.empty())
                lines.clear();
            else if (line.ends_with(';') && !line.starts_with(' '))
                declarations.push_back(joined(std::exchange(lines, {}), "\n"));
        }
    }
    return declarations;
}

std::vector<std::string> Library::usedBy(const Module& module) const
{
    const std::vector<std::string> offered = offeredDeclarations();
    std::set<std::size_t> used;
    for (std::vector<std::string> users{print(module)}; !users.empty();) {
        const std::string user = std::move(users.back());
        users.pop_back();
        for (std::size_t i = 0; i < offered.size(); ++i) {
            if (user.find(useOf(offered[i])) != std::string::npos && used.insert(i).second)
                users.push_back(offered[i]);
        }
    }
    std::vector<std::string> declarations;
    std::ranges::transform(used, std::back_inserter(declarations),
                           [&](std::size_t i) { return withNames(offered[i], m_variableNames); });
    return declarations;
}

} // namespace espalier::xquery
