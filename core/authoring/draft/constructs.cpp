#include "authoring/draft/constructs.h"

#include "authoring/draft/terms.h"

#include <algorithm>

namespace espalier::authoring {

std::vector<Construct> constructsOf(const DraftRule& rule)
{
    const auto meaningOf = [&](const std::string& variable) -> std::string {
        if (rule.defined.contains('$' + variable))
            return '$' + variable;
        const std::optional<StepId> origin = rule.originOf(variable);
        return origin ? '<' + rule.from[*origin].path + '>' : rule.findLet(variable) ? "<let>" : "<>";
    };
    std::vector<Construct> all;
    const auto add = [&](const NodePath& place, const std::string& written, Range range) {
        all.push_back({written, place + ' ' + substituted(written, meaningOf), range});
    };
    const std::set<std::string> names = rule.writtenNames();
    for (const Side side : {Side::Source, Side::Target}) {
        const DraftPattern& pattern = rule.pattern(side);
        for (const StepId id : pattern.all()) {
            const DraftStep& step = pattern[id];
            for (const DraftStep::Verbatim& item : step.verbatim)
                add(step.path, item.text, item.range);
            for (const std::string& term : {step.term, step.identity}) {
                if (needsText(term, names))
                    add(step.path, term, step.range);
            }
        }
        for (const Clause& clause : rule.clausesOf(side)) {
            if (needsText(clause.expression, names))
                add({}, clause.expression, clause.range);
        }
    }
    if (!rule.arrangement.text.empty())
        add({}, rule.arrangement.text, rule.arrangement.range);
    return all;
}

bool firesOtherwise(const DraftRule& rule, const DraftRule& original)
{
    const auto counts = [](const DraftRule& each, StepId id) {
        return each.from.contains(id) && each.from[id].repeats() && each.firesForEach(id);
    };
    // Rows that differ in a new variable would not be one any more, and a group would gather it.
    if (rule.isDistinct || original.isDistinct || rule.isGrouped) {
        if (rule.isDistinct != original.isDistinct || rule.from != original.from)
            return true;
    }
    return std::ranges::any_of(rule.from.below(), [&](StepId id) { return counts(rule, id) && !counts(original, id); });
}

} // namespace espalier::authoring
