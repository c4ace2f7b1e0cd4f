#include "exchange/source/survivors.h"

#include "exchange/source/firings.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::NodeId;
using language::Pattern;
using language::PatternNode;

/// The steps up to `last`. Each names its node, so that every match counts, and not just whether there is one.
Pattern prefixOf(const Pattern& whole, NodeId last)
{
    Pattern prefix{{whole.nodes.begin(), whole.nodes.begin() + static_cast<std::ptrdiff_t>(last + 1)}};
    for (PatternNode& node : prefix.nodes)
        std::erase_if(node.children, [&](NodeId child) { return child > last; });
    const std::vector<std::string> bound = prefix.boundVariables();
    for (NodeId id = 1; id <= last; ++id) {
        PatternNode& node = prefix.nodes[id];
        if (node.value && !std::ranges::all_of(node.value->term.variables(), [&](const auto* variable) {
                return std::ranges::count(bound, variable->text) > 0;
            }))
            node.value.reset();
        if (node.alias.empty() && !node.isAttribute)
            node.alias = "node " + std::to_string(id);
    }
    return prefix;
}

void countMatches(Funnel& stage, const PatternRequest& request, storage::Projection& projection)
{
    constexpr std::int64_t mostCounted = 1'000'000;
    PatternJoin join = inlinePattern(request, projection);
    join.join.orderBy.clear();
    join.join.limit = mostCounted;
    stage.preparation = std::move(join.preparation);
    stage.count = {.outputs = {{sql::call("count")}},
                   .from = {stage.preparation.materialise(request.stem, std::move(join.join))}};
}

bool isOptional(const Pattern& pattern, NodeId step)
{
    return step != Pattern::document &&
           (pattern.nodes[step].isOptional || isOptional(pattern, pattern.nodes[step].parent));
}

} // namespace

std::vector<Funnel> planFunnel(const language::Rule& rule, storage::Projection& projection)
{
    const std::string stem = "funnel$matches";
    std::vector<Funnel> stages;
    for (NodeId step = 1; step < rule.from.nodes.size(); ++step) {
        const PatternNode& node = rule.from.nodes[step];
        if (!isOptional(rule.from, step))
            countMatches(stages.emplace_back(Funnel{{node.where.offset, node.where.offset + node.where.length}, step}),
                         {prefixOf(rule.from, step), {}, {}, stem}, projection);
    }
    const Pattern whole = prefixOf(rule.from, rule.from.nodes.size() - 1);
    PatternRequest request{whole, rule.lets, {}, stem};
    std::vector<language::Expression> conditions = rule.conditions;
    std::stable_partition(conditions.begin(), conditions.end(),
                          [&](const language::Expression& condition) { return fitsInJoin(condition, rule); });
    for (const language::Expression& condition : conditions) {
        request.conditions.push_back(condition);
        stages.push_back({condition.range});
        if (fitsInJoin(condition, rule))
            countMatches(stages.back(), request, projection);
    }
    return stages;
}

} // namespace espalier::exchange
