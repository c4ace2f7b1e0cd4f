#include "exchange/chase/rule_fragment.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::Expression;
using language::NodeId;
using language::Pattern;
using language::PatternNode;

bool isAlwaysBound(const std::string& variable, const Pattern& from, NodeId id = Pattern::document)
{
    const PatternNode& node = from.nodes[id];
    if (node.isOptional)
        return false;
    if (node.value && node.value->term.kind == Expression::Kind::Variable && node.value->term.text == variable &&
        !node.mayBeNil)
        return true;
    return std::ranges::any_of(node.children, [&](NodeId child) { return isAlwaysBound(variable, from, child); });
}

bool isNeverMissing(const Expression& term, const Pattern& from)
{
    return term.kind == Expression::Kind::String ||
           (term.kind == Expression::Kind::Variable && isAlwaysBound(term.text, from));
}

sql::Expr hasSourceValue(const language::Rule& rule, NodeId step, const Firings& firings)
{
    sql::Exprs present;
    for (const NodeId below : rule.to.subtree(step)) {
        if (!rule.to.nodes[below].value)
            continue;
        for (const Expression* variable : rule.to.nodes[below].value->term.variables()) {
            if (const auto bound = firings.variables.find(variable->text); bound != firings.variables.end())
                present.push_back(sql::isPresent(bound->second));
        }
    }
    return sql::anyOf(std::move(present));
}

} // namespace

Fragment fragmentOf(const language::Rule& rule, std::size_t index, const Firings& firings, const Target& target)
{
    Fragment fragment{.table = firings.table,
                      .anchorRow = sql::integer(ids::root),
                      .firstId = sql::infix("*", {firings.table["node"], sql::integer(ids::perFiring)})};
    const Id first = ids::ofRule(index);
    const std::vector<std::string> variables = rule.to.boundVariables();
    std::vector<std::optional<std::size_t>> stepOf(rule.to.nodes.size());
    for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        const PatternNode& node = rule.to.nodes[id];
        Fragment::Step step{stepOf[node.parent], target.stepPlaces[index][id], first + static_cast<Id>(id)};
        if (node.isOptional)
            step.guards.push_back(hasSourceValue(rule, id, firings));
        if (const auto term = firings.terms.find(id); term != firings.terms.end()) {
            step.value = term->second;
            if (!isNeverMissing(node.value->term, rule.from))
                step.guards.push_back(sql::isPresent(term->second));
        } else if (node.value) {
            step.value = sql::plus(fragment.firstId,
                                   first + ids::firstVariable +
                                       (std::ranges::find(variables, node.value->term.text) - variables.begin()));
        }
        stepOf[id] = fragment.steps.size();
        fragment.steps.push_back(step);
        if (node.value && target.valuePlace(step.place, *node.value) != step.place) {
            fragment.steps.back().value.reset();
            fragment.steps.push_back(
                {stepOf[id], target.valuePlace(step.place, *node.value), step.number + ids::firstToken, step.value});
        }
    }
    return fragment;
}

} // namespace espalier::exchange
