#include "exchange/source/survivors.h"

#include "exchange/source/firings.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::NodeId;
using ir::Pattern;
using ir::Step;

/// The steps up to `last`. Each is counted, so that every match counts, and not just whether there is one.
Pattern prefixOf(const ir::Rule& rule, NodeId last)
{
    const std::vector<Step>& steps = rule.from().pattern.nodes;
    Pattern prefix{{steps.begin(), steps.begin() + static_cast<std::ptrdiff_t>(last + 1)}};
    for (Step& step : prefix.nodes) {
        std::erase_if(step.children, [&](NodeId child) { return child > last; });
        step.isCounted = !step.isAttribute && !step.isFolded;
        if (step.test && std::ranges::any_of(step.test->variables(),
                                             [&](ir::VariableId id) { return rule.variables[id].step > last; }))
            step.test.reset();
    }
    return prefix;
}

void countMatches(Funnel& stage, const PatternRequest& request, storage::Projection& projection)
{
    constexpr std::int64_t mostCounted = 1'000'000;
    PatternJoin join = inlinePattern(request, projection);
    join.select.orderBy.clear();
    join.select.limit = mostCounted;
    stage.preparation = std::move(join.preparation);
    stage.count = {.outputs = {{sql::call("count")}},
                   .from = {stage.preparation.materialise(request.stem, std::move(join.select))}};
}

/// Whether more of a `not` is to come after the step.
bool isInNegation(const Pattern& pattern, NodeId step)
{
    for (NodeId top = step; top != Pattern::document; top = pattern.nodes[top].parent) {
        if (pattern.nodes[top].isNegated && pattern.subtree(top).back() > step)
            return true;
    }
    return false;
}

bool isOptional(const Pattern& pattern, NodeId step)
{
    return step != Pattern::document && (pattern.nodes[step].isOptional || pattern.nodes[step].isFolded ||
                                         isOptional(pattern, pattern.nodes[step].parent));
}

} // namespace

std::vector<Funnel> planFunnel(const ir::Rule& rule, storage::Projection& projection)
{
    const std::string stem = "funnel$matches";
    std::vector<Funnel> stages;
    const Pattern& from = rule.from().pattern;
    for (NodeId step = 1; step < from.nodes.size(); ++step) {
        const Step& node = from.nodes[step];
        if (!isOptional(from, step) && !isInNegation(from, step))
            countMatches(stages.emplace_back(Funnel{{node.where.offset, node.where.offset + node.where.length}, step}),
                         {rule, prefixOf(rule, step), {}, stem}, projection);
    }
    const Pattern whole = prefixOf(rule, from.nodes.size() - 1);
    PatternRequest request{rule, whole, {}, stem};
    ir::Exprs conditions = rule.from().filters;
    std::stable_partition(conditions.begin(), conditions.end(),
                          [&](const ir::Expr& condition) { return fitsInJoin(condition, rule); });
    for (const ir::Expr& condition : conditions) {
        request.conditions.push_back(condition);
        stages.push_back({condition.range});
        if (fitsInJoin(condition, rule))
            countMatches(stages.back(), request, projection);
    }
    return stages;
}

} // namespace espalier::exchange
