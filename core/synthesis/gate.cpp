#include "synthesis/gate.h"

#include "synthesis/kinds/values.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

Text leaveToTheChase()
{
    return text("name every step of the target patterns, so that the chase can merge the nodes");
}

/// Whether all it says is that some of its variables is present.
bool asksForPresence(const ir::Expr& condition, const ir::Rule& rule)
{
    ir::Exprs present;
    for (const ir::VariableId id : condition.variables())
        present.push_back(ir::isPresent(rule.variables[id].use));
    return condition == ir::anyOf(std::move(present));
}

void admitStep(const ir::Emit& step, const ir::Rule& rule, Claim claim)
{
    const Text leaveOut = text("leave it out, or name every step of the target patterns");
    const auto isBelow = [&](ir::NodeId id) {
        return !rule.to.nodes[id].isAttribute && rule.to.nodes[id].axis <= ir::Axis::Descendant;
    };
    const Text doWithout = text("leave the solver to auto, and use no *, //, +, ~, shared name or where in any \"to\"");
    if (step.scope != rule.firing)
        throw undecided(rule.scopes[step.scope].where, text("kinds cannot take a loop inside rule %1", rule.name),
                        doWithout);
    if (step.kind != ir::Emit::Kind::Node)
        throw undecided(step.where,
                        text("kinds cannot take a copy, or a value with a condition, in rule %1", rule.name),
                        doWithout);
    if (step.isAttribute && step.name.uri == xml::xsiNamespace)
        throw undecided(step.where, text("kinds choose each element's type, so they cannot take %1", step.spelling),
                        leaveOut);
    if (step.value && !step.value->isToken && std::ranges::any_of(step.children, isBelow))
        throw undecided(step.where,
                        text("the value of %1 is all the text under it, and it has child elements", step.spelling),
                        text("give it either the text or the elements"));
    if (step.condition && (!step.premises.empty() || !asksForPresence(*step.condition, rule)))
        throw undecided(step.where, text("kinds cannot take the condition of %1 in rule %2", step.spelling, rule.name),
                        leaveOut);
    if (step.identity && claim == Claim::Solution)
        throw undecided(step.where,
                        text("kinds take no account of the identity of %1 in rule %2", step.spelling, rule.name),
                        leaveToTheChase());
}

} // namespace

bool hasLoops(const ir::Program& mapping)
{
    return std::ranges::any_of(mapping.rules, [](const ir::Rule& rule) {
        return std::ranges::any_of(
            rule.to.nodes, [&](const ir::Emit& emit) { return emit.scope != rule.firing || !emit.premises.empty(); });
    });
}

void admitToKinds(const ir::Program& mapping, Claim claim)
{
    for (const ir::Rule& rule : mapping.rules) {
        for (const ir::Emit& step : rule.to.nodes)
            admitStep(step, rule, claim);
    }
    for (const schema::Element& element : mapping.target->schema().elements) {
        if (!element.dependencies.empty() && claim == Claim::Solution)
            throw undecided(element.dependencies.front().where, text("kinds take no account of this dependency"),
                            leaveToTheChase());
    }
}

void admitToSourceKinds(const ir::Program& mapping)
{
    const Text remedy = text("run it on the documents that matter, with a test for each");
    if (!mapping.parameters.empty())
        throw undecided(mapping.parameters.front().where, text("the kinds of the source cannot take a parameter"),
                        remedy);
    if (const ir::Emit* copy = mapping.foldedCopy())
        throw undecided(copy->where, text("the kinds of the source cannot take a copy"), remedy);
    for (const ir::Rule& rule : mapping.rules) {
        if (rule.scopes.size() > 1 || rule.from().position)
            throw undecided(rule.scopes.back().where,
                            text("the kinds of the source cannot take a loop or a total in rule %1", rule.name),
                            remedy);
        for (const ir::Step& step : rule.from().pattern.nodes) {
            if (step.isNegated || step.isFolded || step.facet != ir::Step::Facet::None || !step.alternatives.empty())
                throw undecided(
                    step.where,
                    text("the kinds of the source cannot take %1 as rule %2 has it", step.spelling, rule.name), remedy);
        }
    }
}

} // namespace espalier::synthesis
