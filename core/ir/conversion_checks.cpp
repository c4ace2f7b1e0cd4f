#include "ir/conversion_checks.h"

#include "ir/printer.h"

#include <map>
#include <utility>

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

/// Several nodes are an error whatever receives the result.
bool isRisk(const Expr& expression, bool isReceived)
{
    return expression.mayFail() && (!isReceived || expression.calls("only"));
}

bool takesSequence(const Expr& step)
{
    const auto* called = step.as<Expr::Call>();
    return called && !called->function->parameters.empty() && called->function->parameters.front().isSequence;
}

Exprs with(Exprs guards, Expr guard)
{
    guards.push_back(std::move(guard));
    return guards;
}

class CheckFinder {
public:
    CheckFinder(const Rule& rule, ScopeId scope, const std::set<ScopeId>& loops)
        : m_rule(rule), m_scope(scope), m_loops(loops)
    {
    }

    void addTo(std::vector<ConversionCheck>& checks, Risks wanted)
    {
        visitClauses(m_scope, {});
        // What a loop starts from is read here, even if that leaves it without a row.
        for (const ScopeId loop : m_loops) {
            const Scope& next = m_rule.scopes[loop];
            if (next.above() != m_scope)
                continue;
            const std::span premises = std::span(next.filters).first(next.premiseCount);
            visitPremises(premises);
            visitOrigins(next, {premises.begin(), premises.end()});
            visitKeys(next, {});
        }
        for (const Emit& emit : m_rule.to.nodes) {
            if (emit.scope != m_scope)
                continue;
            visitPremises(emit.premises);
            if (emit.value)
                visit(emit.value->term, emit.premises, false);
            if (emit.identity)
                visit(*emit.identity, emit.premises, false);
        }
        for (const Expr& condition : m_scope == m_rule.firing ? m_rule.targetConditions : Exprs())
            visit(condition, {}, false);
        for (const Risk& risk : m_risks) {
            if (wanted == Risks::All || risk.isOfMatching == (wanted == Risks::OfMatching))
                addChecks(risk, checks);
        }
    }

private:
    /// A step of an expression that can fail, and the cases in which its result is read.
    struct Risk {
        Expr step;
        std::vector<ScopeId> through; ///< The scopes of expressions that it lies in, from the outermost.
        Exprs cases;
        bool isOfMatching = false;
    };

    /// Where the value comes from that a step could not take, if the guards hold.
    struct Culprit {
        Expr value;
        Exprs guards;
        /// The sequences that it is a member of, from the outermost, each with the guards for its rows.
        std::vector<std::pair<ScopeId, Exprs>> within;
    };

    /// The steps of the condition, and of its lets, whose failure nothing receives.
    [[nodiscard]] Exprs risksOf(const Expr& condition) const
    {
        Exprs risks;
        std::set<std::pair<VariableId, bool>> seen;
        for (std::vector<std::pair<const Expr*, bool>> open{{&condition, false}}; !open.empty();) {
            const auto [step, isReceived] = open.back();
            open.pop_back();
            if (isRisk(*step, isReceived) && std::ranges::count(risks, *step) == 0)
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

    void visitCondition(const Expr& condition, const Exprs& guards)
    {
        const bool wasMatching = std::exchange(m_isMatching, true);
        visit(condition, guards, false);
        m_isMatching = wasMatching;
        if (isJoin(condition))
            std::ranges::move(risksOf(condition), std::back_inserter(m_joinRisks));
    }

    void visitClauses(ScopeId id, const Exprs& guards)
    {
        const Scope& scope = m_rule.scopes[id];
        for (const Step& step : scope.pattern.nodes) {
            if (step.test)
                visitCondition(*step.test, guards);
        }
        for (const Expr& filter : std::span(scope.filters).subspan(scope.premiseCount))
            visitCondition(filter, guards);
    }

    /// Each is read only where those before it hold.
    void visitPremises(std::span<const Expr> premises)
    {
        for (auto premise = premises.begin(); premise != premises.end(); ++premise)
            visit(*premise, {premises.begin(), premise}, false);
    }

    void visitOrigins(const Scope& scope, const Exprs& guards)
    {
        for (const Step& step : scope.pattern.nodes) {
            if (step.origin)
                visit(*step.origin, guards, false);
        }
    }

    /// What a scope computes of the rows of its input.
    void visitKeys(const Scope& scope, const Exprs& guards)
    {
        for (const Expr* each :
             scope.grouping || !scope.order.empty() ? scope.expressions() : std::vector<const Expr*>()) {
            if (std::ranges::count(scope.filters, *each) == 0)
                visit(*each, guards, false);
        }
    }

    /// A missing member is left out, which nothing can see.
    void visitMembers(const Expr::Members& sequence, const Exprs& guards)
    {
        const std::size_t depth = m_through.size();
        for (const ScopeId stage : m_rule.stagesOf(sequence.scope)) {
            visitOrigins(m_rule.scopes[stage], guards);
            visitKeys(m_rule.scopes[stage], guards);
            m_through.resize(depth);
            m_through.push_back(stage);
            visitClauses(stage, guards);
        }
        visit(m_rule.variables[sequence.member].use, guards, false);
        m_through.resize(depth);
    }

    /// The expression is evaluated where the guards hold. With `isReceived`, something sees whether it is missing.
    void visit(const Expr& expression, const Exprs& guards, bool isReceived)
    {
        const Exprs& operands = expression.operands;
        if (isRisk(expression, isReceived))
            note(expression, allOf(guards));
        if (const std::optional<VariableId> id = expression.variable(); id && m_rule.variables[*id].definition) {
            visitLet(*id, guards, isReceived);
        } else if (const auto* sequence = expression.as<Expr::Members>()) {
            visitMembers(*sequence, guards);
        } else if (expression.calls(Evaluation::If)) {
            visit(operands[0], guards, isReceived);
            visit(operands[1], with(guards, operands[0]), isReceived);
            visit(operands[2], with(guards, negation(operands[0])), isReceived);
        } else {
            Exprs own = guards;
            if ((expression.calls(Evaluation::And) || expression.calls(Evaluation::Or)) && mayGoWrong(expression))
                own.push_back(undecided(operands, expression.calls(Evaluation::Or)));
            for (const Expr& operand : operands) {
                visit(operand, own, receivesOperands(expression, isReceived));
                if (expression.calls(Evaluation::Coalesce))
                    own.push_back(isMissing(operand));
            }
        }
    }

    [[nodiscard]] bool mayGoWrong(const Expr& condition) const
    {
        return !risksOf(condition).empty() || !sequencesIn(condition).empty();
    }

    /// The scopes that an expression takes members of, itself or through lets.
    [[nodiscard]] std::set<ScopeId> sequencesIn(const Expr& expression) const
    {
        std::set<ScopeId> scopes;
        std::set<VariableId> seen;
        for (std::vector open{&expression}; !open.empty();) {
            const Expr& part = *open.back();
            open.pop_back();
            if (const auto* sequence = part.as<Expr::Members>())
                std::ranges::copy(m_rule.stagesOf(sequence->scope), std::inserter(scopes, scopes.end()));
            if (const auto id = part.variable(); id && m_rule.variables[*id].definition && seen.insert(*id).second)
                open.push_back(&*m_rule.variables[*id].definition);
            for (const Expr& operand : part.operands)
                open.push_back(&operand);
        }
        return scopes;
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
        std::vector<Exprs>& ways = m_visits[{let, isReceived, m_through}];
        if (ways.size() > mostWays || std::ranges::count(ways, guards) > 0)
            return;
        ways.push_back(guards);
        visit(*m_rule.variables[let].definition, ways.size() > mostWays ? Exprs() : guards, isReceived);
    }

    void note(const Expr& step, Expr when)
    {
        const auto known = std::ranges::find_if(
            m_risks, [&](const Risk& each) { return each.step == step && each.through == m_through; });
        Risk& risk = known == m_risks.end() ? m_risks.emplace_back(Risk{step, m_through}) : *known;
        risk.isOfMatching = risk.isOfMatching || (m_isMatching && !step.calls("only"));
        if (std::ranges::count(risk.cases, when) == 0)
            risk.cases.push_back(std::move(when));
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

    [[nodiscard]] const Expr& behindLets(const Expr& value) const
    {
        const Expr* plain = &value.unconverted();
        while (plain->variable() && m_rule.variables[*plain->variable()].definition)
            plain = &m_rule.variables[*plain->variable()].definition->unconverted();
        return *plain;
    }

    /// The sequence whose every value this one passes on, as `distinct` does.
    [[nodiscard]] const Expr* passedOnBy(const Expr& sequence) const
    {
        const auto* members = sequence.as<Expr::Members>();
        const Variable* member = members ? &m_rule.variables[members->member] : nullptr;
        const auto filters = [this](ScopeId stage) { return !m_rule.scopes[stage].filters.empty(); };
        if (!member || member->kind != Variable::Kind::Matched ||
            member->scope != m_rule.stagesOf(members->scope).front() ||
            std::ranges::any_of(m_rule.stagesOf(members->scope), filters))
            return nullptr;
        const std::optional<Expr>& origin = m_rule.scopes[member->scope].pattern.nodes[member->step].origin;
        return origin && origin->type != Type::Node ? &*origin : nullptr;
    }

    /// Takes a value apart as far as `if` and `coalesce` pass it on, and down to the members of sequences. Outside
    /// those, it also goes through the functions that pick a member.
    void trace(const Expr& value, const Exprs& guards, bool isMember, std::vector<Culprit>& found) const
    {
        constexpr std::size_t mostGuards = 4;
        const Expr* plain = &behindLets(value);
        const Exprs& operands = plain->operands;
        if (plain->calls(Evaluation::If) && guards.size() < mostGuards) {
            trace(operands[1], with(guards, operands[0]), isMember, found);
            trace(operands[2], with(guards, negation(operands[0])), isMember, found);
        } else if (plain->calls(Evaluation::Coalesce) && guards.size() + operands.size() <= mostGuards) {
            Exprs earlier = guards;
            for (const Expr& operand : operands) {
                trace(operand, with(earlier, isPresent(operand)), isMember, found);
                earlier.push_back(isMissing(operand));
            }
        } else if (!isMember && takesSequence(*plain) &&
                   plain->as<Expr::Call>()->function->yield != functions::Function::Yield::Value) {
            trace(operands.front(), guards, isMember, found);
        } else if (const Expr* origin = passedOnBy(*plain)) {
            trace(*origin, guards, isMember, found);
        } else if (const auto* sequence = plain->as<Expr::Members>()) {
            const std::size_t first = found.size();
            trace(m_rule.variables[sequence->member].use, {}, true, found);
            for (Culprit& each : std::span(found).subspan(first))
                each.within.emplace(each.within.begin(), sequence->scope, std::exchange(each.guards, guards));
        } else {
            found.push_back({*plain, guards});
        }
    }

    void addChecks(const Risk& risk, std::vector<ConversionCheck>& checks) const
    {
        const bool isDivision = risk.step.as<Expr::Call>() && risk.step.as<Expr::Call>()->function->isPartial;
        const Expr& taken = (isDivision ? risk.step.operands.back() : risk.step.operands.front()).unconverted();
        std::vector<Culprit> culprits;
        trace(taken, {}, false, culprits);
        for (const Culprit& culprit : culprits) {
            std::optional<ConversionCheck> ofRows =
                culprit.within.empty() ? checkOfGathered(risk, culprit.value) : std::nullopt;
            checks.push_back(ofRows ? std::move(*ofRows) : checkOf(risk, taken, culprit));
        }
    }

    /// Holds for a member that a total cannot take.
    static Expr isUnfit(const Expr& member, const Expr& total)
    {
        return allOf(
            {isPresent(member), isMissing(readAs(total.as<Expr::Call>()->function->parameterType(0), member))});
    }

    /// The values that a group has gathered have lost their nodes, so they are looked for in the rows before it.
    [[nodiscard]] std::optional<ConversionCheck> checkOfGathered(const Risk& risk, const Expr& sequence) const
    {
        const Variable* gathered = sequence.variable() ? &m_rule.variables[*sequence.variable()] : nullptr;
        if (!gathered || gathered->kind != Variable::Kind::Gathered || !takesSequence(risk.step) ||
            risk.step.calls("only") || !m_loops.contains(gathered->scope))
            return std::nullopt;
        const Scope& groups = m_rule.scopes[gathered->scope];
        const Expr& member = m_rule.gatheredBy(*sequence.variable());
        if (member.isSequence())
            return std::nullopt;
        ConversionCheck check(m_rule, *groups.input);
        check.failing = risk.step;
        check.rows().filters.push_back(isUnfit(member, risk.step));
        describe(check, member, member);
        return check;
    }

    static void describe(ConversionCheck& check, const Expr& value, const Expr& source)
    {
        check.value = check.let("value", value);
        if (const std::set<VariableId> inputs = check.rule.inputsOf(source); !inputs.empty())
            check.nameNode(*inputs.rbegin());
    }

    [[nodiscard]] ConversionCheck checkOf(const Risk& risk, const Expr& taken, const Culprit& culprit) const
    {
        ConversionCheck check(m_rule, m_scope);
        check.failing = risk.step;
        for (const ScopeId inner : risk.through) {
            std::erase_if(check.rows().filters,
                          [&](const Expr& filter) { return sequencesIn(filter).contains(inner); });
            check.descend(inner);
        }
        Scope& scope = check.rows();
        const Exprs filters = std::exchange(scope.filters, with(culprit.guards, hasFailed(risk.step)));
        if (std::ranges::count(risk.cases, allOf({})) == 0)
            scope.filters.push_back(anyOf(risk.cases));
        // A position counts the rows that pass the filters as they stand.
        const bool keepsRows = scope.position.has_value();
        for (const Expr& filter : filters) {
            if (std::optional<Expr> kept = loosened(filter, risk.step))
                scope.filters.push_back(std::move(*kept));
        }
        for (Step& step : scope.pattern.nodes)
            step.test = step.test ? loosened(*step.test, risk.step) : std::nullopt;
        if (keepsRows)
            askAfterCounting(check, culprit.guards.size() + (std::ranges::count(risk.cases, allOf({})) == 0 ? 2 : 1));
        if (!culprit.within.empty()) {
            for (const auto& [sequence, guards] : culprit.within) {
                check.descend(sequence);
                askAfterCounting(check, 0);
                std::ranges::copy(guards, std::back_inserter(check.rows().filters));
            }
            const Expr& member = culprit.value;
            const Expr isTaken{
                .form = Expr::Comparison{"=", Type::String}, .operands = {member, taken}, .type = Type::Boolean};
            check.rows().filters.push_back(risk.step.calls("only")    ? isPresent(member)
                                           : takesSequence(risk.step) ? isUnfit(member, risk.step)
                                                                      : isTaken);
            describe(check, member, member);
            return check;
        }
        const bool isAlone = check.scope == 0 && !keepsRows;
        for (Step& step : check.rows().pattern.nodes)
            step.isCounted = step.isCounted && !isAlone;
        check.rows().isDistinct = check.rows().isDistinct && !isAlone;
        describe(check, taken, culprit.value);
        if (isAlone)
            dropUnread(check);
        return check;
    }

    /// Moves the first filters into a further scope, if this one has a position.
    static void askAfterCounting(ConversionCheck& check, std::size_t count)
    {
        Exprs& filters = check.rows().filters;
        if (!check.rows().position)
            return;
        const auto end = filters.begin() + static_cast<std::ptrdiff_t>(count);
        Scope next{.parent = check.rows().parent,
                   .filters = {filters.begin(), end},
                   .where = check.rows().where,
                   .input = check.scope};
        filters.erase(filters.begin(), end);
        check.scope = check.rule.scopes.size();
        check.rule.scopes.push_back(std::move(next));
    }

    /// A branch that binds nothing is only looked for, so it does not multiply the rows.
    static void dropUnread(ConversionCheck& check)
    {
        const Rule& rule = check.rule;
        Scope& scope = check.rows();
        std::set<VariableId> read{check.node.value_or(*check.value)};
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
    const std::set<ScopeId>& m_loops;
    std::vector<ScopeId> m_through;
    bool m_isMatching = false;
    std::map<std::tuple<VariableId, bool, std::vector<ScopeId>>, std::vector<Exprs>> m_visits;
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

Text ConversionCheck::complaint(std::string_view quotedValue) const
{
    const auto isOfGroup = [this](VariableId id) { return rule.variables[id].kind == Variable::Kind::Gathered; };
    if (findsSeveral() && std::ranges::any_of(rule.inputsOf(failing), isOfGroup))
        return text("%1 gives the values of a whole group here, where one is needed", spell(failing, rule));
    if (findsSeveral())
        return text("%1 gives several values here, where one is needed", spell(failing, rule));
    if (const auto* table = failing.as<Expr::Lookup>())
        return text("the lookup %1 has no entry for %2", table->name, quotedValue);
    const auto* called = failing.as<Expr::Call>();
    if (!called || called->function->isPartial)
        return complaintAbout(quotedValue, called ? std::nullopt : std::optional(failing.type));
    if (takesSequence(failing))
        return complaintAbout(quotedValue, called->function->parameterType(0));
    return text("%1 is not in a form that %2 can read", quotedValue, spell(failing, rule));
}

Text ConversionCheck::remedy(const std::string& valuePath) const
{
    const std::string allowance = Allowance{Finding::Kind::Unconverted, valuePath}.statement();
    const std::string written = spell(failing, rule);
    if (findsSeveral())
        return text(
            "take one with first(%1), join them with string-join(%1, \", \"), go through them with for $each in "
            "%1, or ask whether some node has a value as in exists($node/child[name = \"value\"])",
            written);
    if (failing.as<Expr::Lookup>())
        return text("add an entry, end the lookup with else = \"…\", or let it count as missing with the line: %1",
                    allowance);
    const bool hasName = !failing.as<Expr::Conversion>() || written != ".";
    if ((failing.type != Type::Number && failing.type != Type::Double) || !hasName)
        return text("mend the value, or let it count as missing with the line: %1", allowance);
    return text(
        "mend the value, say what stands in for it as in coalesce(%1, 0), or let it count as missing with the line: %2",
        failing.as<Expr::Conversion>() ? "number(" + written + ')' : written, allowance);
}

std::vector<ConversionCheck> conversionChecksOf(const Rule& rule, Risks wanted)
{
    std::vector<ConversionCheck> checks;
    const std::set<ScopeId> loops = rule.loops();
    for (const ScopeId scope : loops)
        CheckFinder(rule, scope, loops).addTo(checks, wanted);
    return checks;
}

} // namespace espalier::ir
