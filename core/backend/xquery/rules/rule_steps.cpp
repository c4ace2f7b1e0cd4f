#include "backend/xquery/rules/rule_steps.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;
using ir::NodeId;

RuleSteps::RuleSteps(std::size_t rule, Script& script)
    : m_index(rule), m_rule(script.mapping().rules[rule]), m_script(script), m_firings(firingsOf(m_rule, script)),
      m_steps(m_rule.to.nodes.size()), m_firing(m_firings.terms.take("firing"))
{
    for (NodeId id = 1; id < m_steps.size(); ++id) {
        const ir::Emit& emit = m_rule.to.nodes[id];
        Step& step = m_steps[id];
        step.mayBeNull = emit.value && emit.value->term.mayBeNull;
        if (const auto used = emit.valueVariable(); used && !m_rule.variables[*used].isFromSource())
            addNull(id, *used);
        else if (emit.value)
            addValue(id);
        if (!emit.condition || (emit.value && *emit.condition == ir::isPresent(emit.value->term)))
            continue;
        const Expr holds = m_firings.terms(*emit.condition).expr;
        step.guard = step.guard ? allOf({holds, *step.guard}) : holds;
        step.isOptional = true;
    }
}

void RuleSteps::addNull(NodeId id, ir::VariableId null)
{
    Terms& terms = m_firings.terms;
    Step& step = m_steps[id];
    const std::string label = "null:" + std::to_string(m_index) + '.' + std::to_string(id) + '.';
    step.value = call("local:null", {infix("||", {string(label), variable(m_firing)})});
    step.isOwnNull = std::ranges::count(m_rule.to.nodes, std::optional(null), &ir::Emit::valueVariable) == 1;
    if (step.isOwnNull)
        return;
    if (!terms.isBound(null))
        m_lets.push_back(let(terms.bind(null, m_rule.variables[null].name), *step.value));
    step.value = terms.bindings().at(null).expr;
    m_isCounted = true;
}

void RuleSteps::addValue(NodeId id)
{
    const ir::Emit& emit = m_rule.to.nodes[id];
    Step& step = m_steps[id];
    step.value = m_firings.terms.text(emit.value->term);
    if (!emit.value->term.mayBeMissing())
        return;
    if (step.value->kind != Expr::Kind::Variable) {
        m_lets.push_back(let(m_firings.terms.take(*emit.name.local), *step.value));
        step.value = variable(m_lets.back().names.front());
    }
    step.guard = call("exists", {*step.value});
}

Expr RuleSteps::firing()
{
    m_isCounted = true;
    return variable(m_firing);
}

Expr RuleSteps::rank(NodeId step, bool ofToken)
{
    constexpr std::int64_t perRule = 10'000'000'000'000;
    const auto steps = static_cast<std::int64_t>(m_steps.size());
    if (m_rank.empty()) {
        m_rank = m_firings.terms.take("rank");
        m_lets.push_back(
            let(m_rank, infix("+", {integer(perRule * static_cast<std::int64_t>(m_index)),
                                    infix("*", {firing(), integer(ranksPerFiring(m_script.mapping()))})})));
    }
    return infix("+", {variable(m_rank), integer(static_cast<std::int64_t>(step) + (ofToken ? steps : 0))});
}

Expr RuleSteps::likeness(NodeId step)
{
    if (m_values.empty()) {
        Exprs values;
        for (const ir::VariableId id : m_rule.from().matched) {
            const ir::Expr& use = m_rule.variables[id].use;
            values.push_back(call("local:signature", {m_firings.terms.text(ir::readAs(use.type, use))}));
        }
        m_values = m_firings.terms.take("values");
        m_lets.push_back(let(m_values, call("string-join", {sequence(std::move(values)), string(",")})));
    }
    return infix("||", {string(std::to_string(m_index) + '.' + std::to_string(step) + ' '), variable(m_values)});
}

Expr RuleSteps::define(Expr result, std::string type) &&
{
    Clauses clauses = std::move(m_firings.clauses);
    if (m_isCounted)
        clauses.push_back(count(m_firing));
    clauses.insert(clauses.end(), m_lets.begin(), m_lets.end());
    const std::string name = m_script.nameFunction("rule-" + m_rule.name);
    m_script.define({name, {}, std::move(type), flwor(std::move(clauses), std::move(result)), "Rule " + m_rule.name});
    return call(name);
}

std::int64_t ranksPerFiring(const ir::Program& mapping)
{
    std::int64_t ranks = 100;
    for (const ir::Rule& rule : mapping.rules) {
        while (ranks < 2 * std::ssize(rule.to.nodes))
            ranks *= 10;
    }
    return ranks;
}

Expr guarded(const RuleSteps::Step& step, Expr value)
{
    return step.guard ? conditional(*step.guard, std::move(value)) : value;
}

} // namespace espalier::backend::xq
