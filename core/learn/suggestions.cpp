#include "learn/suggestions.h"

#include "authoring/composing/connector.h"
#include "learn/matching/matcher.h"

namespace espalier::learn {

using authoring::composing::Manuscript;

Suggestions suggestConnections(const CheckedProject& project, const authoring::NodePath& underSource,
                               const authoring::NodePath& underTarget, const Monitor& monitor)
{
    if (!project.mapping().source || !project.mapping().target)
        return {};
    return matchSchemas(project, underSource, underTarget, monitor);
}

std::vector<Text> connectAll(Manuscript& manuscript, const Suggestions& suggestions, std::string_view rule,
                             const Monitor& monitor)
{
    std::vector<Text> refusals;
    for (const Suggestion& suggestion : suggestions) {
        monitor.throwIfStopped();
        try {
            if (suggestion.formula)
                authoring::composing::compute(manuscript, suggestion.target, *suggestion.formula, rule);
            else
                authoring::composing::Connector(manuscript, suggestion.source, suggestion.target, rule)
                    .connect(suggestion.way);
            manuscript.commit();
            for (const std::string& exception : suggestion.exceptions) {
                if (manuscript.syntax().text.find(exception) != std::string::npos)
                    continue;
                manuscript.addException(exception);
                manuscript.commit();
            }
        } catch (const authoring::Refusal& refusal) {
            refusals.push_back(refusal.why);
        }
    }
    return refusals;
}

authoring::Change acceptSuggestions(const CheckedProject& project, const Suggestions& suggestions,
                                    std::string_view rule, const Monitor& monitor)
{
    return authoring::composing::compose(project, text("Accept suggested connections"), [&](Manuscript& manuscript) {
        const std::vector<Text> refusals = connectAll(manuscript, suggestions, rule, monitor);
        if (refusals.empty())
            return;
        if (refusals.size() == suggestions.size())
            authoring::refuse(refusals.back());
        manuscript.hint(text("Suggestions that could not be connected: %1.", refusals.size()));
    });
}

} // namespace espalier::learn
