#include "exchange/chase/foresight.h"

#include <set>

namespace espalier::exchange {
namespace {

/// For each place, whether each step of a rule that makes its parent has an unconditional step for it.
std::vector<bool> unconditionalInEachRule(const TargetTree& tree, std::span<const Fragment* const> fragments)
{
    std::vector<std::size_t> steps(tree.size());
    std::vector<std::size_t> parentsServed(tree.size());
    for (const Fragment* fragment : fragments) {
        std::set<std::pair<std::size_t, PlaceId>> served;
        for (const Fragment::Step& step : fragment->steps) {
            ++steps[step.place];
            if (step.parent && step.guards.empty() && served.emplace(*step.parent, step.place).second)
                ++parentsServed[step.place];
        }
    }
    std::vector<bool> isMade(tree.size());
    for (PlaceId place = 0; place < tree.size(); ++place)
        isMade[place] = parentsServed[place] == steps[tree[place].parent];
    return isMade;
}

std::vector<bool> givenNulls(const ir::Program& mapping, const Target& target)
{
    std::vector<bool> isGiven(target.tree.size());
    for (std::size_t index = 0; index < mapping.rules.size(); ++index) {
        const ir::Rule& rule = mapping.rules[index];
        for (ir::NodeId step = 1; step < rule.to.nodes.size(); ++step) {
            const auto& value = rule.to.nodes[step].value;
            if (!value || value->isToken || value->term.mayBeNull)
                isGiven[target.stepPlaces[index][step]] = true;
        }
    }
    return isGiven;
}

} // namespace

Foresight::Foresight(const ir::Program& mapping, const Target& target, std::span<const Fragment* const> fragments)
    : m_comesWithParent(target.tree.size()), m_mayHoldNull(target.tree.size(), true)
{
    // These add nodes and values of their own.
    if (!target.references.empty() || !target.dependencies.empty())
        return;
    const std::vector<bool> isInEachRule = unconditionalInEachRule(target.tree, fragments);
    const std::vector<bool> isGivenNull = givenNulls(mapping, target);
    std::vector<bool> isMadeOnlyByRules(target.tree.size());
    // Each parent comes before its children. The root is there even if no rule fires.
    for (const auto& [parent, content] : target.contents) {
        const std::vector<PlaceId>& children = target.tree[parent].children;
        for (std::size_t i = 0; i < children.size() && content.isPlain(); ++i) {
            const PlaceId child = children[i];
            m_comesWithParent[child] = isMadeOnlyByRules[parent] && isInEachRule[child];
            isMadeOnlyByRules[child] = m_comesWithParent[child] || !content.isRequired(i);
            m_mayHoldNull[child] = !isMadeOnlyByRules[child] || isGivenNull[child];
        }
    }
}

} // namespace espalier::exchange
