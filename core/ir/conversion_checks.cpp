#include "ir/conversion_checks.h"

#include "ir/printer.h"

#include <map>

namespace espalier::ir {
namespace {

/// Holds if this step of an expression has its operands, and still no result.
Expr hasFailed(const Expr& step)
{
    Exprs conditions;
    std::ranges::transform(step.operands, std::back_inserter(conditions), isPresent);
    conditions.push_back(isMissing(step));
    return allOf(std::move(conditions));
}

/// Whether `coalesce` or `missing` sees that an operand is missing. A comparison makes false of a missing value, which
/// nothing above it can tell from any other false.
bool receivesOperands(const Expr& expression, bool isReceived)
{
    return expression.calls(Evaluation::Coalesce) || expression.calls(Evaluation::Missing) ||
           (isReceived && !expression.as<Expr::Comparison>());
}

Exprs with(Exprs guards, Expr guard)
{
    guards.push_back(std::move(guard));
    return guards;
}

class CheckFinder {
public:
    CheckFinder(const Rule& rule, ScopeId scope) : m_rule(rule), m_scope(scope) {}

    void addTo(std::vector<ConversionCheck>& checks)
    {
        const Scope& scope = m_rule.scopes[m_scope];
        for (const Step& step : scope.pattern.nodes) {
            if (step.test)
                visitCondition(*step.test);
        }
        for (const Expr& filter : scope.filters)
            visitCondition(filter);
        for (const Emit& emit : m_rule.to.nodes) {
            if (emit.scope == m_scope && emit.value)
                visit(emit.value->term, {}, false);
            if (emit.scope == m_scope && emit.identity)
                visit(*emit.identity, {}, false);
        }
        for (const Expr& condition : m_rule.targetConditions)
            visit(condition, {}, false);
        for (const Risk& risk : m_risks)
            checks.push_back(checkOf(risk));
    }

private:
    /// A step of an expression that can fail, and the cases in which its result is read.
    struct Risk {
        Expr step;
        Exprs cases;
    };

    /// The steps of the condition, and of its lets, whose failure nothing receives.
    [[nodiscard]] Exprs risksOf(const Expr& condition) const
    {
        Exprs risks;
        std::set<std::pair<VariableId, bool>> seen;
        for (std::vector<std::pair<const Expr*, bool>> open{{&condition, false}}; !open.empty();) {
            const auto [step, isReceived] = open.back();
            open.pop_back();
            if (step->mayFail() && !isReceived && std::ranges::count(risks, *step) == 0)
                risks.push_back(*step);
            if (const auto id = step->variable();
                id && m_rule.variables[*id].definition && seen.emplace(*id, isReceived).second)
                open.emplace_back(&*m_rule.variables[*id].definition, isReceived);
            for (const Expr& operand : step->operands)
                open.emplace_back(&operand, receivesOperands(*step, isReceived));
        }
        return risks;
    }

    /// Holds if the condition does, or might but for a failure in it.
    [[nodiscard]] Expr mayHold(const Expr& condition) const
    {
        Exprs cases{condition};
        std::ranges::transform(risksOf(condition), std::back_inserter(cases), hasFailed);
        return anyOf(std::move(cases));
    }

    static bool isJoin(const Expr& condition)
    {
        return condition.compares("=") &&
               std::ranges::none_of(condition.operands, [](const Expr& side) { return side.variables().empty(); });
    }

    void visitCondition(const Expr& condition)
    {
        visit(condition, {}, false);
        if (isJoin(condition))
            std::ranges::move(risksOf(condition), std::back_inserter(m_joinRisks));
    }

    /// The expression is evaluated where the guards hold. With `isReceived`, something sees whether it is missing.
    void visit(const Expr& expression, const Exprs& guards, bool isReceived)
    {
        const Exprs& operands = expression.operands;
        if (expression.mayFail() && !isReceived)
            note(expression, allOf(guards));
        if (const std::optional<VariableId> id = expression.variable(); id && m_rule.variables[*id].definition) {
            visitLet(*id, guards, isReceived);
        } else if (expression.calls(Evaluation::If)) {
            visit(operands[0], guards, isReceived);
            visit(operands[1], with(guards, operands[0]), isReceived);
            visit(operands[2], with(guards, negation(operands[0])), isReceived);
        } else {
            Exprs own = guards;
            if (expression.calls(Evaluation::And) || expression.calls(Evaluation::Or))
                own.push_back(undecided(operands, expression.calls(Evaluation::Or)));
            for (const Expr& operand : operands) {
                visit(operand, own, receivesOperands(expression, isReceived));
                if (expression.calls(Evaluation::Coalesce))
                    own.push_back(isMissing(operand));
            }
        }
    }

    /// Holds where no operand of an `and` or an `or` has the deciding outcome without a failure.
    [[nodiscard]] Expr undecided(const Exprs& operands, bool deciding) const
    {
        Exprs each;
        for (const Expr& operand : operands)
            each.push_back(mayHold(deciding ? negation(operand) : operand));
        return allOf(std::move(each));
    }

    /// Lets can be reached in exponentially many ways. After a few, one is checked as if it were always read.
    void visitLet(VariableId let, const Exprs& guards, bool isReceived)
    {
        constexpr std::size_t mostWays = 8;
        std::vector<Exprs>& ways = m_visits[{let, isReceived}];
        if (ways.size() > mostWays || std::ranges::count(ways, guards) > 0)
            return;
        ways.push_back(guards);
        visit(*m_rule.variables[let].definition, ways.size() > mostWays ? Exprs() : guards, isReceived);
    }

    void note(const Expr& step, Expr when)
    {
        const auto known = std::ranges::find(m_risks, step, &Risk::step);
        Exprs& cases = known == m_risks.end() ? m_risks.emplace_back(Risk{step}).cases : known->cases;
        if (std::ranges::count(cases, when) == 0)
            cases.push_back(std::move(when));
    }

    /// A filter or a step's test, loosened so that it does not turn down the very matches that are sought. A join is
    /// kept or dropped whole, as no index could serve it otherwise.
    [[nodiscard]] std::optional<Expr> loosened(const Expr& condition, const Expr& failing) const
    {
        const Exprs risks = risksOf(condition);
        if (std::ranges::count(isJoin(condition) && !risks.empty() ? m_joinRisks : risks, failing) > 0)
            return std::nullopt;
        return isJoin(condition) ? condition : mayHold(condition);
    }

    [[nodiscard]] ConversionCheck checkOf(const Risk& risk) const
    {
        ConversionCheck check{.rule = {m_rule.name, m_rule.where, m_rule.variables, m_rule.scopes}, .scope = m_scope};
        Rule& rule = check.rule;
        rule.scopes.resize(m_scope + 1);
        Scope& scope = rule.scopes[m_scope];
        const Expr& culprit = risk.step.operands.back().unconverted();
        check.failing = risk.step;
        check.value = scope.lets.emplace_back(rule.variables.size());
        rule.declare({"value", Variable::Kind::Let, m_scope, 0, culprit, culprit});
        scope.filters = {hasFailed(risk.step)};
        if (std::ranges::count(risk.cases, allOf({})) == 0)
            scope.filters.push_back(anyOf(risk.cases));
        for (const Expr& filter : m_rule.scopes[m_scope].filters) {
            if (std::optional<Expr> kept = loosened(filter, risk.step))
                scope.filters.push_back(std::move(*kept));
        }
        scope.isDistinct = false;
        for (Step& step : scope.pattern.nodes) {
            step.isCounted = false;
            step.test = step.test ? loosened(*step.test, risk.step) : std::nullopt;
        }
        if (const std::set<VariableId> inputs = rule.inputsOf(culprit); !inputs.empty())
            nameNode(check, rule.variables[*inputs.rbegin()].scope, rule.variables[*inputs.rbegin()].step);
        dropUnread(check);
        return check;
    }

    static void nameNode(ConversionCheck& check, ScopeId scopeId, NodeId stepId)
    {
        Scope& scope = check.rule.scopes[scopeId];
        Step& step = scope.pattern.nodes[stepId];
        if (!step.alias) {
            step.alias =
                check.rule.declare({"node", Variable::Kind::Matched, scopeId, stepId, {.type = Type::Node}}).variable();
            scope.matched.push_back(*step.alias);
        }
        step.isCounted = !scope.isDistinct;
        check.node = step.alias;
        check.path = scope.pattern.pathTo(stepId);
    }

    /// A branch that binds nothing is only looked for, so it does not multiply the rows.
    static void dropUnread(ConversionCheck& check)
    {
        const Rule& rule = check.rule;
        Scope& scope = check.rule.scopes[check.scope];
        std::set<VariableId> read{check.node.value_or(check.value)};
        for (const Expr& filter : scope.filters)
            read.merge(rule.inputsOf(filter));
        for (const Step& step : scope.pattern.nodes) {
            if (step.test)
                read.merge(rule.inputsOf(*step.test));
            if (step.alias && std::ranges::count(scope.pattern.nodes, step.alias, &Step::alias) > 1)
                read.insert(*step.alias);
        }
        const auto isUnread = [&](VariableId id) { return !read.contains(id); };
        for (Step& step : scope.pattern.nodes) {
            if (step.value && isUnread(step.slot))
                step.value.reset();
            if (step.alias && isUnread(*step.alias))
                step.alias.reset();
        }
        scope.matched.clear();
        std::ranges::copy_if(read, std::back_inserter(scope.matched), [&](VariableId id) {
            return rule.variables[id].kind == Variable::Kind::Matched && rule.variables[id].scope == check.scope;
        });
        std::erase_if(scope.lets, [&](VariableId let) {
            return std::ranges::any_of(rule.inputsOf(rule.variables[let].use), isUnread);
        });
    }

    const Rule& m_rule;
    ScopeId m_scope;
    std::map<std::pair<VariableId, bool>, std::vector<Exprs>> m_visits;
    std::vector<Risk> m_risks;
    Exprs m_joinRisks;
};

} // namespace

Text complaintAbout(std::string_view quotedValue, std::optional<Type> wanted)
{
    if (!wanted)
        return text("%1 is a divisor, and nothing can be divided by it", quotedValue);
    if (wanted == Type::Number || wanted == Type::Double)
        return text("%1 is used as a number, but is none", quotedValue);
    return text("%1 is compared with a value of type %2, but is none", quotedValue,
                functions::valueSpaceOf(*wanted).name);
}

std::optional<Type> ConversionCheck::wanted() const
{
    return failing.as<Expr::Conversion>() ? std::optional(failing.type) : std::nullopt;
}

Text ConversionCheck::remedy(const std::string& valuePath) const
{
    const std::string allowance = Allowance{Finding::Kind::Unconverted, valuePath}.statement();
    const std::string written = spell(failing, rule);
    if (failing.type != Type::Number && failing.type != Type::Double)
        return text("mend the value, or let it count as missing with the line: %1", allowance);
    return text(
        "mend the value, say what stands in for it as in coalesce(%1, 0), or let it count as missing with the line: %2",
        failing.as<Expr::Conversion>() ? "number(" + written + ')' : written, allowance);
}

std::vector<ConversionCheck> conversionChecksOf(const Rule& rule)
{
    std::vector<ConversionCheck> checks;
    for (ScopeId scope = 0; scope < rule.scopes.size(); ++scope)
        CheckFinder(rule, scope).addTo(checks);
    return checks;
}

} // namespace espalier::ir
