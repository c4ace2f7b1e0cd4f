#include "backend/xslt/analysis/facts.h"

#include <algorithm>

namespace espalier::backend::xslt {
namespace {

using ir::Evaluation;
using ir::Variable;

/// The value whose presence the condition asks for, or null.
const ir::Expr* subjectOf(const ir::Expr& condition)
{
    const bool asks = condition.calls(Evaluation::Not) && condition.operands.front().calls(Evaluation::Missing);
    return asks ? &condition.operands.front().operands.front() : nullptr;
}

/// Whether it has a result just where it has all its operands, unless it fails.
bool needsOperands(const ir::Expr& value)
{
    const auto* called = value.as<ir::Expr::Call>();
    if (!called)
        return value.as<ir::Expr::Conversion>() || value.as<ir::Expr::Lookup>() || value.as<ir::Expr::Invention>();
    const functions::Function& function = *called->function;
    return function.evaluation == Evaluation::Strict && function.yield == functions::Function::Yield::Value &&
           function.ofNothing.empty();
}

} // namespace

bool mayFail(const ir::Expr& step)
{
    const bool readsDate = step.calls("format-date") || step.calls("format-dateTime") || step.calls("year-from-date") ||
                           step.calls("month-from-date") || step.calls("day-from-date");
    return step.mayFail() && !(readsDate && step.operands.front().type == ir::Type::Moment);
}

Facts Facts::with(const ir::Expr& condition) const
{
    Facts more = *this;
    more.note(condition);
    return more;
}

Facts Facts::within(ir::ScopeId last) const
{
    Facts more = *this;
    for (const ir::ScopeId stage : m_rule->stagesOf(last)) {
        for (const ir::Expr& filter : m_rule->scopes[stage].filters)
            more.note(filter);
    }
    return more;
}

void Facts::note(const ir::Expr& condition)
{
    if (condition.calls(Evaluation::And)) {
        for (const ir::Expr& each : condition.operands)
            note(each);
    } else if (const ir::Expr* value = subjectOf(condition)) {
        notePresent(*value);
    } else if (const std::optional<ir::Expr> rest = condition.calls(Evaluation::Or) ? restOf(condition) : condition) {
        // Of its cases, one may be all that is left.
        if (condition.calls(Evaluation::Or) && !rest->calls(Evaluation::Or))
            note(*rest);
        m_conditions.push_back(*rest);
    }
}

void Facts::notePresent(const ir::Expr& value)
{
    if (!value.mayBeMissing() || std::ranges::count(m_present, value) > 0)
        return;
    m_present.push_back(value);
    if (const auto id = value.variable(); id && m_rule->variables[*id].definition)
        notePresent(*m_rule->variables[*id].definition);
    for (const ir::Expr& operand : needsOperands(value) ? std::span(value.operands) : std::span<const ir::Expr>())
        notePresent(operand);
}

bool Facts::hasNode(ir::ScopeId scope, ir::NodeId step) const
{
    const std::vector<ir::Step>& steps = m_rule->scopes[scope].pattern.nodes;
    const auto liesUnder = [&](const ir::Expr& value) {
        const Variable* known = value.variable() ? &m_rule->variables[*value.variable()] : nullptr;
        ir::NodeId each = known && known->kind == Variable::Kind::Matched && known->scope == scope ? known->step : 0;
        while (each > step)
            each = steps[each].parent;
        return each == step;
    };
    if (step == ir::Pattern::document || std::ranges::any_of(m_present, liesUnder))
        return true;
    const ir::Step& own = steps[step];
    const bool isRequired =
        own.isFolded && own.isRequired && own.facet == ir::Step::Facet::None && own.axis == ir::Axis::Child;
    return (!own.isOptional || isRequired) && hasNode(scope, own.parent);
}

bool Facts::isPresent(const ir::Expr& value) const
{
    if (!value.mayBeMissing() || std::ranges::count(m_present, value) > 0)
        return true;
    const auto isThere = [this](const ir::Expr& each) { return isPresent(each); };
    if (value.calls(Evaluation::Coalesce))
        return std::ranges::any_of(value.operands, isThere);
    if (value.calls(Evaluation::If))
        return std::ranges::all_of(std::span(value.operands).subspan(1), isThere);
    if (!value.variable())
        return needsOperands(value) && !mayFail(value) && std::ranges::all_of(value.operands, isThere);
    const Variable& own = m_rule->variables[*value.variable()];
    if (own.kind != Variable::Kind::Matched) {
        // Lets can be reached in exponentially many ways, so only one with a single input is followed.
        return own.definition && own.definition->variables().size() == 1 && isPresent(*own.definition);
    }
    const ir::Step& step = m_rule->scopes[own.scope].pattern.nodes[own.step];
    return (value.type == ir::Type::Node || (!step.mayBeNil && step.facet == ir::Step::Facet::None)) &&
           hasNode(own.scope, own.step);
}

std::optional<ir::Expr> Facts::restOf(std::span<const ir::Expr> conditions) const
{
    ir::Exprs open;
    for (const ir::Expr& each : conditions) {
        std::optional<ir::Expr> rest = restOf(each);
        if (rest && rest->calls(Evaluation::And))
            open.insert(open.end(), rest->operands.begin(), rest->operands.end());
        else if (rest)
            open.push_back(std::move(*rest));
    }
    // A later condition may say all that an earlier one does, as a value does that its node is there.
    for (std::size_t i = 0; i < open.size() && open.size() > 1;) {
        ir::Exprs others = open;
        others.erase(others.begin() + static_cast<std::ptrdiff_t>(i));
        if (with(ir::allOf(others)).restOf(open[i]))
            ++i;
        else
            open = std::move(others);
    }
    return open.empty() ? std::nullopt : std::optional(ir::allOf(std::move(open)));
}

std::optional<ir::Expr> Facts::restOf(const ir::Expr& condition) const
{
    if (condition.calls(Evaluation::And))
        return restOf(condition.operands);
    if (const ir::Expr* value = subjectOf(condition))
        return isPresent(*value) ? std::nullopt : std::optional(condition);
    if (condition == ir::allOf({}) || std::ranges::count(m_conditions, condition) > 0)
        return std::nullopt;
    if (!condition.calls(Evaluation::Or))
        return condition;
    ir::Exprs cases;
    for (const ir::Expr& each : condition.operands) {
        std::optional<ir::Expr> rest = restOf(each);
        if (!rest)
            return std::nullopt;
        const Facts inCase = with(*rest);
        if (std::ranges::any_of(cases, [&](const ir::Expr& earlier) { return !inCase.restOf(earlier); }))
            continue;
        std::erase_if(cases, [&](const ir::Expr& earlier) { return !with(earlier).restOf(*rest); });
        cases.push_back(std::move(*rest));
    }
    ir::Expr rest = ir::anyOf(std::move(cases));
    return std::ranges::count(m_conditions, rest) > 0 ? std::nullopt : std::optional(std::move(rest));
}

bool Facts::matches(ir::ScopeId scope, ir::NodeId id) const
{
    const ir::Step& step = m_rule->scopes[scope].pattern.nodes[id];
    if (step.isOptional)
        return true;
    const bool isThere =
        step.origin ? isPresent(*step.origin) && !step.name.local && step.alternatives.empty() && step.positions.empty()
                    : step.isRequired && step.axis == ir::Axis::Child && step.facet == ir::Step::Facet::None;
    const bool isJoined =
        step.alias && (m_rule->variables[*step.alias].scope != scope || m_rule->variables[*step.alias].step != id);
    return isThere && !isJoined && !step.test && !step.isNegated &&
           !(step.value && (step.value->isToken || step.mayBeNil)) &&
           std::ranges::all_of(step.children, [&](ir::NodeId child) { return matches(scope, child); });
}

bool Facts::hasRow(ir::ScopeId last) const
{
    return std::ranges::all_of(m_rule->stagesOf(last), [this](ir::ScopeId stage) {
        const ir::Scope& scope = m_rule->scopes[stage];
        return !restOf(scope.filters) && std::ranges::all_of(scope.pattern.nodes.front().children,
                                                             [&](ir::NodeId first) { return matches(stage, first); });
    });
}

bool mayRepeat(const ir::Rule& rule, ir::ScopeId last)
{
    const auto multiplies = [](const ir::Step& step) {
        const bool isSingle = step.origin ? !step.origin->isSequence() : step.isSingle && step.axis == ir::Axis::Child;
        return !step.isFolded && (!isSingle || (step.value && step.value->isToken));
    };
    return std::ranges::any_of(rule.stagesOf(last), [&](ir::ScopeId stage) {
        return std::ranges::any_of(std::span(rule.scopes[stage].pattern.nodes).subspan(1), multiplies);
    });
}

std::span<const ir::Expr> premisesOf(const ir::Rule& rule, ir::ScopeId last)
{
    const ir::Scope& first = rule.scopes[rule.stagesOf(last).front()];
    return std::span(first.filters).first(first.premiseCount);
}

std::vector<ir::ScopeId> loopsBetween(const ir::Rule& rule, std::optional<ir::ScopeId> outer, ir::ScopeId inner)
{
    std::vector<ir::ScopeId> loops;
    for (std::optional<ir::ScopeId> each = inner; each && each != outer; each = rule.scopes[*each].parent)
        loops.insert(loops.begin(), *each);
    return loops;
}

bool hasOwnNull(const ir::Rule& rule, const ir::Emit& emit)
{
    const std::optional<ir::VariableId> null = emit.valueVariable();
    return null && rule.variables[*null].kind == Variable::Kind::Null && rule.variables[*null].scope == emit.scope &&
           std::ranges::count(rule.to.nodes, null, &ir::Emit::valueVariable) == 1;
}

} // namespace espalier::backend::xslt
