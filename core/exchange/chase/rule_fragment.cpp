#include "exchange/chase/rule_fragment.h"

#include "exchange/chase/pieces.h"

#include <algorithm>

namespace espalier::exchange {

Fragment fragmentOf(const ir::Rule& rule, std::size_t index, const Firings& firings, const Target& target,
                    OrderKeys& keys)
{
    // Each emit has an id for its node and one for a token. After them each variable has one, in case it is a null.
    const auto idOfEmit = [](ir::NodeId emit) { return static_cast<Id>(2 * emit); };
    const auto idOfVariable = [&](ir::VariableId id) { return idOfEmit(rule.to.nodes.size()) + static_cast<Id>(id); };
    Fragment fragment{.table = firings.table,
                      .anchorRow = sql::integer(ids::root),
                      .orderKey = keys.reserve(firings.table["node"], idOfVariable(rule.variables.size())),
                      .rule = index};
    std::vector<std::optional<std::size_t>> stepOf(rule.to.nodes.size());
    for (ir::NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const ir::Emit& emit = rule.to.nodes[id];
        Fragment::Step step{
            .parent = stepOf[emit.parent], .place = target.stepPlaces[index][id], .number = idOfEmit(id), .emit = id};
        if (emit.condition)
            step.guards.push_back(ExpressionCompiler(rule, firings.variables).condition(*emit.condition));
        if (const auto value = firings.values.find(id); value != firings.values.end()) {
            step.value = value->second;
            if (emit.value->term.mayBeMissing())
                step.guards = both(std::move(step.guards), {sql::isPresent(value->second)});
        } else if (emit.value) {
            step.value = sql::plus(fragment.orderKey, idOfVariable(*emit.valueVariable()));
        }
        stepOf[id] = fragment.steps.size();
        fragment.steps.push_back(step);
        if (emit.value && target.valuePlace(step.place, *emit.value) != step.place) {
            fragment.steps.back().value.reset();
            fragment.steps.push_back(
                {stepOf[id], target.valuePlace(step.place, *emit.value), step.number + 1, step.value, {}, id});
        }
    }
    return fragment;
}

} // namespace espalier::exchange
