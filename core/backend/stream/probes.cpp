#include "backend/stream/probes.h"

#include <algorithm>

namespace espalier::backend::stream {
namespace {

/// The expression with the scope's lets written out, if it is small and takes no members.
std::optional<ir::Expr> withoutLets(const ir::Expr& expression, const ir::Rule& rule, const ir::Scope& scope,
                                    int& budget)
{
    if (--budget < 0 || expression.as<ir::Expr::Members>())
        return std::nullopt;
    if (const std::optional<ir::VariableId> id = expression.variable(); id && std::ranges::count(scope.lets, *id) > 0)
        return withoutLets(*rule.variables[*id].definition, rule, scope, budget);
    ir::Expr whole = expression;
    for (ir::Expr& operand : whole.operands) {
        std::optional<ir::Expr> part = withoutLets(operand, rule, scope, budget);
        if (!part)
            return std::nullopt;
        operand = std::move(*part);
    }
    return whole;
}

/// Whether it is missing wherever a variable of it is.
bool isStrict(const ir::Expr& expression)
{
    const auto* call = expression.as<ir::Expr::Call>();
    return !expression.as<ir::Expr::Comparison>() && std::ranges::all_of(expression.operands, isStrict) &&
           (!call || (call->function->evaluation == ir::Evaluation::Strict && call->function->ofNothing.empty()));
}

class JoinFinder {
public:
    JoinFinder(const ir::Rule& rule, const ir::Scope& scope, const IsKnown& isKnown)
        : m_rule(rule), m_scope(scope), m_isKnown(isKnown)
    {
    }

    /// Notes the slots at and under the step, and adds the tests that must hold there.
    void survey(ir::NodeId id, bool isRequired, std::vector<const ir::Expr*>& conditions)
    {
        const ir::Step& step = m_scope.pattern.nodes[id];
        if (step.value)
            m_slots[step.slot] = {id, isRequired};
        if (step.test && isRequired)
            conditions.push_back(&*step.test);
        for (const ir::NodeId child : step.children) {
            if (const ir::Step& next = m_scope.pattern.nodes[child]; !next.isNegated)
                survey(child, isRequired && !next.isOptional, conditions);
        }
    }

    /// With the key on that side of the condition.
    [[nodiscard]] std::optional<Join> joinBy(const ir::Expr& condition, std::size_t side) const
    {
        const auto* comparison = condition.as<ir::Expr::Comparison>();
        if (!comparison || comparison->sign == "!=" || comparison->type == ir::Type::Node)
            return std::nullopt;
        const bool isEquality = comparison->sign == "=";
        const auto operand = [&](std::size_t at) -> const ir::Expr& {
            return isEquality ? condition.operands[at] : condition.operands[at].unconverted();
        };
        std::optional<Key> key = keyOf(operand(side));
        const ir::Expr& value = operand(1 - side);
        if (!key || value.variables().empty() || !m_isKnown(value))
            return std::nullopt;
        Formula::Outcomes outcomes = outcomesOf(comparison->sign);
        if (side == 1)
            std::swap(outcomes.less, outcomes.greater);
        return Join{key->step, std::move(key->value), comparison->type, value, outcomes};
    }

    /// By the conditions that read one value under the step, and nothing else.
    [[nodiscard]] std::optional<Join> sieveBy(const std::vector<const ir::Expr*>& conditions) const
    {
        std::optional<ir::NodeId> step;
        ir::Exprs all;
        for (const ir::Expr* condition : conditions) {
            if (std::optional<Key> key = keyOf(*condition); key && step.value_or(key->step) == key->step) {
                step = key->step;
                all.push_back(std::move(key->value));
            }
        }
        if (!step)
            return std::nullopt;
        return Join{*step, ir::allOf(std::move(all)), ir::Type::Boolean, ir::constant("true"), {.equal = true}};
    }

private:
    struct Key {
        ir::NodeId step = 0;
        ir::Expr value;
    };

    /// If it reads one slot and nothing else. A node without that step must be one that no index need find.
    [[nodiscard]] std::optional<Key> keyOf(const ir::Expr& expression) const
    {
        int budget = 60;
        std::optional<ir::Expr> whole = withoutLets(expression, m_rule, m_scope, budget);
        const std::vector<ir::VariableId> read = whole ? whole->variables() : std::vector<ir::VariableId>();
        const auto slot = read.size() == 1 ? m_slots.find(read.front()) : m_slots.end();
        if (slot == m_slots.end() || !(slot->second.second || isStrict(*whole)))
            return std::nullopt;
        return Key{slot->second.first, std::move(*whole)};
    }

    const ir::Rule& m_rule;
    const ir::Scope& m_scope;
    const IsKnown& m_isKnown;
    /// The step of each, and whether that must match.
    std::map<ir::VariableId, std::pair<ir::NodeId, bool>> m_slots;
};

} // namespace

std::vector<Join> findJoins(const ir::Rule& rule, const ir::Scope& scope, ir::NodeId step,
                            std::vector<const ir::Expr*> conditions, const IsKnown& isKnown)
{
    JoinFinder finder(rule, scope, isKnown);
    finder.survey(step, true, conditions);
    std::optional<Join> equality;
    std::vector<Join> ends;
    for (const ir::Expr* condition : conditions) {
        for (const std::size_t side : {0, 1}) {
            std::optional<Join> join = finder.joinBy(*condition, side);
            if (join && condition->compares("="))
                equality = equality ? equality : std::move(join);
            else if (join && (ends.empty() || (ends.size() == 1 && join->type == ends[0].type &&
                                               join->outcomes.less != ends[0].outcomes.less)))
                ends.push_back(std::move(*join));
        }
    }
    if (equality)
        ends.push_back(std::move(*equality));
    if (std::optional<Join> sieve = ends.empty() ? finder.sieveBy(conditions) : std::nullopt)
        return {std::move(*sieve)};
    return ends;
}

Probe probeFor(const std::vector<Join>& joins, ir::NodeId step, const ir::Pattern& pattern, StepCompiler& steps,
               RuleCompiler& compiler)
{
    Probe probe{joins.front().type};
    for (const Join& join : joins) {
        Probe::Term term{{{compiler.addLevel()}}, compiler.formula(join.key), {}, join.outcomes.equal};
        std::vector<ir::NodeId> spine;
        for (ir::NodeId at = join.keyStep; at != step; at = pattern.nodes[at].parent)
            spine.insert(spine.begin(), at);
        for (const ir::NodeId each : spine)
            steps.reach(each, term.toKey);
        steps.bind(join.keyStep, term.toKey);
        term.value = compiler.formula(join.value);
        (join.outcomes.less ? probe.below : join.outcomes.greater ? probe.above : probe.equal) = std::move(term);
    }
    return probe;
}

} // namespace espalier::backend::stream
