#include "exchange/source/match_order.h"

#include <algorithm>

namespace espalier::exchange {

using ir::NodeId;

void MatchOrder::apply(const std::map<Choice, sql::Expr>& positions, PatternJoin& result) const
{
    std::vector<Choice> ordering;
    sql::Exprs fixed;
    for (const auto& [choice, position] : positions) {
        const auto [step, isToken] = choice;
        const ir::Step& node = m_pattern.nodes[step];
        result.deciders.push_back(isToken && !node.origin ? Determinants::Variables() : m_determinants.of(step));
        if (isToken && !node.origin ? node.isCounted && !node.test : m_determinants.isFixed(step))
            fixed.push_back(position);
        if (isToken || !followsFromEarlierSteps(step)) {
            result.select.orderBy.push_back(position);
            ordering.push_back(choice);
        }
    }
    if (fixed.size() < positions.size())
        result.sameness = std::move(fixed);
    if (!ordering.empty() && lieOnOnePath(ordering))
        result.rank = result.select.orderBy.back();
}

/// Whether matches that agree in the steps before it agree in it too, so that it adds nothing to their order.
bool MatchOrder::followsFromEarlierSteps(NodeId step) const
{
    const std::vector<NodeId> below = m_pattern.subtree(step);
    return std::ranges::any_of(m_determinants.of(step), [&](ir::VariableId variable) {
        const auto binders = m_binders.find(variable);
        return binders != m_binders.end() && *binders->second.begin() < step &&
               std::ranges::any_of(below, [&](NodeId each) { return binders->second.contains(each); });
    });
}

/// Whether they all choose nodes on one path of child steps from the root.
bool MatchOrder::lieOnOnePath(std::vector<Choice> choices) const
{
    for (NodeId at = choices.back().step; at != ir::Pattern::document; at = m_pattern.nodes[at].parent) {
        if (m_pattern.nodes[at].axis != ir::Axis::Child || m_pattern.nodes[at].isOptional)
            return false;
        std::erase(choices, Choice{at});
    }
    return choices.empty();
}

} // namespace espalier::exchange
