#include "oracle/selection.h"

#include "oracle/undecidable.h"

namespace espalier::oracle {
namespace {

using Values = std::map<std::string, Value>;

Values valuesOf(const Binding& binding)
{
    Values values;
    for (const auto& [variable, datum] : binding) {
        if (!datum.value.isMissing())
            values[variable] = canonical(datum.domain, datum.value);
    }
    return values;
}

/// Equality is not transitive across types: the integer 1 equals the texts "1" and "01".
void requireOneTypeEach(const std::vector<Binding>& bindings)
{
    std::map<std::string, Domain> domains;
    for (const Binding& binding : bindings) {
        for (const auto& [variable, datum] : binding) {
            const Domain domain = std::max(datum.domain, Domain::String);
            if (domains.emplace(variable, domain).first->second != domain)
                throw LeftOpen("which values of several types are distinct");
        }
    }
}

} // namespace

std::vector<Candidate> candidatesOf(const Selection& selection, const Matches& matches)
{
    if (selection.isDistinct)
        requireOneTypeEach(matches.bindings);
    std::vector<Candidate> candidates;
    std::set<Values> passed;
    std::set<Values> failed;
    for (Binding binding : matches.bindings) {
        const Values values = valuesOf(binding);
        for (const auto& [variable, term] : selection.lets)
            binding[variable] = evaluate(term, binding);
        const Datum condition = conjunctionOf(selection.conditions, binding);
        const bool isRepeat = !(condition.isTrue() ? passed : failed).insert(values).second;
        if (selection.isDistinct && passed.contains(values) && failed.contains(values))
            throw LeftOpen("a condition tells two spellings of one distinct value apart");
        candidates.push_back({binding, condition, condition.isTrue() && !(isRepeat && selection.isDistinct), isRepeat});
    }
    return candidates;
}

std::vector<Binding> bindingsOf(const Selection& selection, const Node& root, const Grammar& grammar)
{
    std::vector<Binding> bindings;
    for (Candidate& candidate : candidatesOf(selection, matchesOf(selection.from, root, grammar))) {
        if (candidate.fires)
            bindings.push_back(std::move(candidate.binding));
    }
    return bindings;
}

} // namespace espalier::oracle
