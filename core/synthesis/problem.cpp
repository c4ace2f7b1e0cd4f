#include "synthesis/problem.h"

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

void refuseWhatKindsLack(const ir::EmitTree& pattern)
{
    const auto isBelow = [&](ir::NodeId id) {
        return !pattern.nodes[id].isAttribute && pattern.nodes[id].axis <= ir::Axis::Descendant;
    };
    for (const ir::Emit& node : pattern.nodes) {
        if (node.isAttribute && node.name.uri == xml::xsiNamespace)
            throw undecided(node.where, text("kinds choose each element's type, so they cannot take %1", node.spelling),
                            text("leave it out, or name every step of the target patterns"));
        if (node.value && !node.value->isToken && std::ranges::any_of(node.children, isBelow))
            throw undecided(node.where,
                            text("the value of %1 is all the text under it, and it has child elements", node.spelling),
                            text("give it either the text or the elements"));
    }
}

} // namespace

Problem::Problem(const ir::Program& checked)
    : mapping(checked), grammar(*checked.target, targetPatterns(checked), values), firingCounts(checked.rules.size())
{
    for (const ir::Rule& rule : mapping.rules) {
        refuseWhatKindsLack(rule.to);
        forms.emplace_back(rule);
    }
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
