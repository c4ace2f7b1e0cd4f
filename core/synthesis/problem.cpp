#include "synthesis/problem.h"

#include "synthesis/gate.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

std::vector<ir::Tree<ir::Node>> targetPatterns(const ir::Program& mapping)
{
    std::vector<ir::Tree<ir::Node>> patterns;
    patterns.reserve(mapping.rules.size());
    for (const ir::Rule& rule : mapping.rules)
        patterns.push_back(rule.to.outline());
    return patterns;
}

} // namespace

Problem::Problem(const ir::Program& checked)
    : mapping(checked), grammar(*checked.target, targetPatterns(checked), values, checked.namespaces),
      firingCounts(checked.rules.size())
{
    admitToKinds(mapping, Claim::Satisfiability);
    for (const ir::Rule& rule : mapping.rules)
        forms.emplace_back(rule);
}

std::size_t Problem::demandFor(std::size_t rule, const Presence& presence)
{
    const auto [entry, isNew] = m_demandNumbers.try_emplace({rule, presence}, demands.size());
    if (isNew)
        demands.push_back({rule, presence, forms[rule].goal(presence, values), {presence.size()}});
    return entry->second;
}

void Problem::expectFullFirings()
{
    for (std::size_t rule = 0; rule < forms.size(); ++rule)
        demandFor(rule, Presence(forms[rule].columns().size(), true));
}

void Problem::fire(std::size_t rule, Tuple tuple)
{
    const auto isAsPresent = [](Value value, bool isPresent) {
        return (value.form != Value::Form::Missing) == isPresent;
    };
    std::size_t index = firings.empty() ? 0 : firings.back().part;
    if (firings.empty() || demands[index].rule != rule ||
        !std::equal(tuple.begin(), tuple.end(), demands[index].presence.begin(), isAsPresent)) {
        Presence presence;
        for (const Value value : tuple)
            presence.push_back(value.form != Value::Form::Missing);
        index = demandFor(rule, presence);
    }
    firings.push_back({index, demands[index].tuples.count});
    demands[index].tuples.add(tuple);
    demands[index].numbers.push_back(firingCounts[rule]++);
}

Span Problem::where() const
{
    return mapping.rules.empty() ? mapping.target->schema().elements[mapping.target->root].where
                                 : mapping.rules.front().where;
}

} // namespace espalier::synthesis
