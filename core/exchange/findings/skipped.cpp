#include "exchange/findings/skipped.h"

#include "base/text_tools.h"

namespace espalier::exchange {

void SkippedNodes::add(const ir::SkipCheck& check, Lacks lacks, const FindPaths& findPaths, std::vector<Finding>& found)
{
    // Several loops may lose the same nodes.
    std::erase_if(lacks, [this](const auto& entry) { return !m_reported.insert(entry.first).second; });
    if (lacks.empty())
        return;
    if (check.hasOnePath()) {
        found.push_back(findingAt(check.path, check, lacks));
        return;
    }
    std::map<std::int64_t, std::string> paths;
    for (const auto& [node, names] : lacks)
        paths[node] = check.path;
    findPaths(paths);
    std::map<std::string, Lacks> byPath;
    for (const auto& [node, path] : paths)
        byPath[path].insert(lacks.extract(node));
    for (const auto& [path, lost] : byPath)
        found.push_back(findingAt(path, check, lost));
}

Finding SkippedNodes::findingAt(const std::string& path, const ir::SkipCheck& check, const Lacks& lacks) const
{
    constexpr std::size_t mostExamples = 5;
    std::set<std::string_view> children;
    for (const auto& [node, names] : lacks) {
        for (const std::string_view name : splitTokens(names))
            children.insert(name);
    }
    const std::vector<std::string> names(children.begin(), children.end());
    Finding finding{Finding::Kind::Skipped, path, lacks.size()};
    finding.diagnostic = warning(
        "skipped", check.children.at(names.front()),
        text(lacks.size() == 1 ? "rule %1 skips one %2, as it has no %3" : "rule %1 skips %4 of %2, as they have no %3",
             check.rule.name, path, joined(names, " | "), lacks.size()),
        text("to take them too, write %1; or say that this is meant with the line: %2", joined(names, "?, ") + '?',
             Allowance{Finding::Kind::Skipped, path}.statement()));
    finding.diagnostic.replacement = names.front() + '?';
    for (auto node = lacks.upper_bound(0); node != lacks.end() && finding.lines.size() < mostExamples; ++node) {
        const Span place = m_locate(node->first);
        finding.diagnostic.remarks.push_back({place, text("this one is skipped")});
        finding.lines.push_back(place.line);
    }
    return finding;
}

} // namespace espalier::exchange
