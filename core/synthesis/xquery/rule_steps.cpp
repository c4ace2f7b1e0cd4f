#include "synthesis/xquery/rule_steps.h"

#include "exchange/sql/ids.h"
#include "exchange/target/target.h"

#include <algorithm>

namespace espalier::synthesis::xq {

using namespace xquery;
using language::Expression;
using language::NodeId;

RuleSteps::RuleSteps(std::size_t rule, Script& script)
    : m_index(rule), m_rule(script.mapping().rules[rule]), m_script(script), m_firings(firingsOf(m_rule, script)),
      m_steps(m_rule.to.nodes.size()), m_firing(m_firings.terms.take("firing"))
{
    std::map<std::string, Expr> nulls;
    for (NodeId id = 1; id < m_steps.size(); ++id) {
        if (m_rule.to.nodes[id].value)
            addValue(id, nulls);
        if (m_rule.to.nodes[id].isOptional)
            addOptionalGuard(id);
    }
}

void RuleSteps::addValue(NodeId id, std::map<std::string, Expr>& nulls)
{
    const Terms& terms = m_firings.terms;
    const Expression& term = m_rule.to.nodes[id].value->term;
    Step& step = m_steps[id];
    step.mayBeNull = exchange::mayBeNull(term, m_rule);
    if (term.kind == Expression::Kind::Variable && !terms.bindings().contains(term.text)) {
        const auto hasIt = [&](const language::PatternNode& each) {
            return each.value && each.value->term.kind == term.kind && each.value->term.text == term.text;
        };
        step.isOwnNull = std::ranges::count_if(m_rule.to.nodes, hasIt) == 1;
        const std::string label = "null:" + std::to_string(m_index) + '.' + std::to_string(id) + '.';
        const Expr null = call("local:null", {infix("||", {string(label), variable(m_firing)})});
        if (!step.isOwnNull && !nulls.contains(term.text)) {
            m_lets.push_back(let(terms.take(term.text), null));
            nulls[term.text] = variable(m_lets.back().names.front());
            m_isCounted = true;
        }
        step.value = step.isOwnNull ? null : nulls.at(term.text);
        return;
    }
    step.value = terms.value(term);
    if (!terms.mayBeMissing(term))
        return;
    if (step.value->kind != Expr::Kind::Variable) {
        m_lets.push_back(let(terms.take(*m_rule.to.nodes[id].name.local), *step.value));
        step.value = variable(m_lets.back().names.front());
    }
    step.guard = call("exists", {*step.value});
}

void RuleSteps::addOptionalGuard(NodeId id)
{
    const Terms& terms = m_firings.terms;
    // A step whose own variable may be missing already waits for that.
    if (m_steps[id].guard && m_rule.to.nodes[id].value->term.kind == Expression::Kind::Variable)
        return;
    std::set<std::string> seen;
    Exprs present;
    for (const NodeId below : m_rule.to.subtree(id)) {
        const auto& test = m_rule.to.nodes[below].value;
        for (const Expression* used : test ? test->term.variables() : std::vector<const Expression*>()) {
            if (!terms.bindings().contains(used->text) || !seen.insert(used->text).second)
                continue;
            if (!terms.mayBeMissing(*used))
                return;
            present.push_back(call("exists", {terms.value(*used)}));
        }
    }
    Step& step = m_steps[id];
    Exprs conditions{anyOf(std::move(present))};
    if (step.guard)
        conditions.push_back(*step.guard);
    step.guard = allOf(std::move(conditions));
    step.isOptional = true;
}

Expr RuleSteps::firing()
{
    m_isCounted = true;
    return variable(m_firing);
}

Expr RuleSteps::rank(std::int64_t withinFiring)
{
    if (m_rank.empty()) {
        m_rank = m_firings.terms.take("rank");
        m_lets.push_back(let(m_rank, infix("+", {integer(exchange::ids::ofRule(m_index)),
                                                 infix("*", {firing(), integer(exchange::ids::perFiring)})})));
    }
    return infix("+", {variable(m_rank), integer(withinFiring)});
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

Expr guarded(const RuleSteps::Step& step, Expr value)
{
    return step.guard ? conditional(*step.guard, std::move(value)) : value;
}

} // namespace espalier::synthesis::xq
