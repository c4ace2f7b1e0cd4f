#include "authoring/findings.h"

#include "authoring/draft/draft.h"

namespace espalier::authoring {

std::optional<NodePath> nodeAt(const CheckedProject& project, Side side, const std::string& written)
{
    const Resolver resolver(project, side);
    NodePath path;
    for (const std::string& step : stepsOf(written)) {
        std::optional<OutlineNode> node = resolver.resolve(path, language::Axis::Child, step);
        // The prefix may be the solution's, which the project need not bind.
        if (const std::size_t colon = step.find(':'); !node && colon != std::string::npos)
            node = resolver.resolve(path, language::Axis::Child,
                                    (step.starts_with('@') ? "@" : "") + step.substr(colon + 1));
        if (!node)
            return std::nullopt;
        path = node->path;
    }
    return path.empty() ? std::nullopt : std::optional(path);
}

std::optional<std::pair<Side, NodePath>> nodeOf(const CheckedProject& project, const Finding& finding)
{
    const std::optional<NodePath> node = nodeAt(project, sideOf(finding.kind), finding.path);
    return node ? std::optional(std::pair(sideOf(finding.kind), *node)) : std::nullopt;
}

Change allow(const CheckedProject& project, const std::vector<Finding>& findings)
{
    return attempt(project, text("Add an allow line"), [&](Draft& draft) {
        for (const Finding& finding : findings) {
            const auto node = nodeOf(project, finding);
            draft.allow({finding.kind, node ? draft.spellPath(node->first, {}, node->second) : finding.path});
        }
    });
}

std::optional<std::string> offeredLine(const Diagnostic& problem)
{
    const std::vector<std::string>& offered = problem.remedy.arguments;
    const auto line = std::ranges::find_if(
        offered, [](const std::string& each) { return each.starts_with("instead of ") || each.starts_with("key /"); });
    return line != offered.end() ? std::optional(*line) : std::nullopt;
}

Change addOfferedLine(const CheckedProject& project, const std::string& line)
{
    if (line.starts_with("key ")) {
        return attempt(project, text("Add the key that was meant"), [&](Draft& draft) {
            const std::vector<language::ConstraintStatement>& keys = project.syntax().keys;
            draft.splicer().insertAfter(keys.empty() ? draft.splicer().headerEnd() : keys.back().range.end, line,
                                        keys.empty());
        });
    }
    return attempt(project, text("Leave a node out of copies"), [&](Draft& draft) {
        const language::SyntaxTree& syntax = project.syntax();
        // The first that matches wins, so it goes after those that the analyst wrote.
        if (!syntax.exceptions.empty())
            draft.splicer().insertAfter(syntax.exceptions.back().range.end, line, false);
        else
            draft.splicer().insertAfter(
                syntax.rules.empty() ? draft.splicer().headerEnd() : syntax.rules.back().range.end, line, true);
    });
}

} // namespace espalier::authoring
