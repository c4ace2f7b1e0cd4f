#include "query/plan/checks.h"

#include "query/plan/side_totals.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

using Kind = Term::Kind;

/// Holds where the step cannot take its last operand.
Term isRefusedBy(const Term& step)
{
    if (step.kind != Kind::Conversion)
        return comparison("=", step.operands.back(), literal("0"));
    return junctionOf(Kind::And, {isPresent(step.operands.back()), negated(isPresent(step))});
}

Term hasFailed(const Term& step)
{
    Terms all;
    addConjuncts(all, isRefusedBy(step));
    for (const Term& operand : step.operands)
        addOnce(all, isPresent(operand));
    return junctionOf(Kind::And, std::move(all));
}

/// NULL where the condition is false or unknown.
Term onlyWhere(Term condition, Term value = literal("1"))
{
    const Type type = value.type;
    return {Kind::Case, type, {}, {std::move(condition), std::move(value), Term()}};
}

Term isNotTrue(Term condition)
{
    return negated(isPresent(onlyWhere(std::move(condition))));
}

/// Whether `coalesce` or `is null` sees that an operand is NULL. They do not see through any other condition.
bool receivesOperands(const Term& term, bool isReceived)
{
    return term.kind == Kind::Coalesce || term.kind == Kind::Present || (isReceived && !term.isCondition());
}

Check checkOf(const Term& step, const Query& query)
{
    Check check{step};
    if (const ColumnSet columns = check.value().columns(); !columns.empty() && check.value().aggregates().empty()) {
        check.column = *columns.rbegin();
        check.path = query.tree->path(query.columns[*check.column].node);
    }
    return check;
}

/// A step that can fail.
struct Risk {
    Term step;
    Terms cases; ///< Its result is read where one of these holds, or with none everywhere.
    bool isInAggregate = false;
    std::optional<std::size_t> block; ///< Set if only its groups can tell.
};
using Risks = std::vector<Risk>;

/// Narrows a risk to where the guards hold. An aggregate's rows are read before any aggregate is known.
Risk guarded(Risk risk, Terms guards)
{
    std::erase_if(guards, [&](const Term& guard) { return risk.isInAggregate && !guard.aggregates().empty(); });
    if (!risk.cases.empty())
        guards.push_back(junctionOf(Kind::Or, std::move(risk.cases)));
    risk.cases = guards.empty() ? Terms() : Terms{junctionOf(Kind::And, std::move(guards))};
    return risk;
}

void addRisk(Risks& risks, Risk added)
{
    const auto known = std::ranges::find_if(risks, [&](const Risk& each) {
        return each.step == added.step && each.isInAggregate == added.isInAggregate && each.block == added.block;
    });
    if (known == risks.end())
        risks.push_back(std::move(added));
    else if (known->cases.empty() || added.cases.empty())
        known->cases.clear();
    else
        std::ranges::move(added.cases, std::back_inserter(known->cases));
}

class CheckFinder {
public:
    /// The first `skipped` conditions only narrow the rows.
    CheckFinder(Query& query, std::span<const Allowance> allowed, std::size_t skipped = 0)
        : m_query(query), m_allowed(allowed)
    {
        for (Term& condition : std::span(query.conditions).subspan(skipped))
            note(condition, {}, 0);
        for (std::size_t block = 0; block < query.blocks.size(); ++block)
            noteBlock(block);
    }

    /// `planned` is the query with the columns that its plan has added.
    [[nodiscard]] std::vector<Check> checks(const Query& planned, const Span& where) const
    {
        std::vector<Check> all;
        for (const Risk& risk : m_risks) {
            Check& check = all.emplace_back(checkOf(risk.step, m_query));
            Terms conditions{hasFailed(risk.step)};
            if (!risk.cases.empty())
                conditions.push_back(junctionOf(Kind::Or, risk.cases));
            if (risk.block) {
                const Terms keys = m_query.allKeys(*risk.block);
                check.groups = Block{{}, keys, filtersOf(risk.block), conditions, {}, {}, 0, {check.value()}};
                groupByValue(*check.groups, keys);
                continue;
            }
            addOwnConditions(conditions, risk.step);
            if (conditions != Terms{isRefusedBy(risk.step)} && check.value().columns().size() == 1)
                check.sieves.emplace_back(rowsWhere({isRefusedBy(risk.step)}, planned), where);
            check.sieves.emplace_back(rowsWhere(conditions, planned), where);
        }
        return all;
    }

private:
    [[nodiscard]] bool stops(const Term& step) const
    {
        return step.mayFail() && !isAllowed(m_allowed, Finding::Kind::Unconverted, checkOf(step, m_query).path);
    }

    /// Conditions that hold where a step of the term fails, and nothing in the term receives that.
    [[nodiscard]] Terms failuresIn(const Term& term, bool isReceived = false) const
    {
        Terms failures = !isReceived && stops(term) ? Terms{hasFailed(term)} : Terms();
        for (std::size_t i = 0; i < term.operands.size() && term.kind != Kind::Aggregate; ++i)
            std::ranges::move(failuresIn(term.operands[i], receivesOperands(term, isReceived)),
                              std::back_inserter(failures));
        for (Term& failure : failures) {
            if (term.kind == Kind::Subquery && failure.hasFreeCells())
                failure = hasRow(term.subquery, {failure});
        }
        return failures;
    }

    /// Holds if the condition does, or might but for a failure in it.
    [[nodiscard]] Term mayHold(Term condition) const
    {
        if (condition.kind == Kind::And || condition.kind == Kind::Or) {
            for (Term& operand : condition.operands)
                operand = mayHold(std::move(operand));
            return condition;
        }
        Terms cases = failuresIn(condition);
        cases.insert(cases.begin(), std::move(condition));
        return junctionOf(Kind::Or, std::move(cases));
    }

    [[nodiscard]] Terms filtersOf(std::optional<std::size_t> block) const
    {
        Terms filters;
        for (; block; block = m_query.blocks[*block].parent)
            std::ranges::copy(m_query.blocks[*block].filters, std::back_inserter(filters));
        return filters;
    }

    void noteBlock(std::size_t block)
    {
        Block& own = m_query.blocks[block];
        for (Term& key : own.keys)
            note(key, filtersOf(own.parent), block);
        Terms guards = filtersOf(block);
        for (Term& condition : own.having) {
            note(condition, guards, block);
            addConjuncts(guards, condition);
        }
        for (Term& value : own.values)
            note(value, guards, block);
        for (Block::Ordering& each : own.order)
            note(each.key, guards, block);
    }

    void note(Term& term, const Terms& guards, std::size_t block)
    {
        for (Risk& each : risksOf(term, false)) {
            Risk risk = guarded(std::move(each), guards);
            if (!risk.step.aggregates().empty() || !junctionOf(Kind::Or, risk.cases).aggregates().empty())
                risk.block = block;
            risk.isInAggregate = false;
            addRisk(m_risks, std::move(risk));
        }
    }

    /// With `isReceived`, something sees whether the term is NULL.
    Risks risksOf(Term& term, bool isReceived) const
    {
        if (term.kind == Kind::Aggregate)
            return risksOfAggregate(term, isReceived);
        Risks risks;
        Terms guards;
        for (std::size_t i = 0; i < term.operands.size(); ++i) {
            Term& operand = term.operands[i];
            for (Risk& risk : risksOf(operand, receivesOperands(term, isReceived)))
                addRisk(risks, guarded(std::move(risk), guards));
            if (term.kind == Kind::Coalesce)
                guards.push_back(negated(isPresent(operand)));
            else if (term.kind == Kind::Case && operand.isCondition())
                guards.push_back(operand);
            else if (term.kind == Kind::Case && i % 2 == 1)
                guards.back() = isNotTrue(guards.back());
        }
        for (Risk& risk : risks) {
            if (term.kind == Kind::And || term.kind == Kind::Or)
                risk = guarded(std::move(risk), {term.kind == Kind::And ? mayHold(term) : isNotTrue(term)});
            else if (term.kind == Kind::Subquery)
                risk = outsideOf(term, std::move(risk));
        }
        if (!isReceived && stops(term))
            risks.push_back({term});
        return risks;
    }

    /// Only a subquery can read its cells, so it fetches the value at which the step fails.
    [[nodiscard]] Risk outsideOf(const Term& subquery, Risk risk) const
    {
        Term fetched = subquery;
        fetched.type = risk.step.operands.back().type;
        fetched.operands = {risk.step.operands.back(), guarded(risk, {hasFailed(risk.step)}).cases.front()};
        if (!fetched.operands.back().hasFreeCells())
            return risk;
        for (const Term& condition : std::span(subquery.operands).subspan(1))
            fetched.operands.push_back(mayHold(condition));
        std::ranges::fill(risk.step.operands, literal("1"));
        risk.step.operands.back() = std::move(fetched);
        risk.cases.clear();
        return risk;
    }

    /// What receives a total that cannot take a member gets NULL, and not the total of the others. This sees to that.
    Risks risksOfAggregate(Term& aggregate, bool isReceived) const
    {
        Term operand = aggregate.operands.front();
        Terms failures;
        for (const Risk& risk : isReceived ? risksOf(operand, false) : Risks())
            failures.push_back(guarded(risk, {hasFailed(risk.step)}).cases.front());
        Risks risks = risksOf(operand, isReceived);
        for (Risk& risk : risks) {
            // A row without any of its nodes does not count.
            if (risk.step.neededColumns().empty())
                risk =
                    guarded(std::move(risk), {anyPresent({aggregate.operands.begin() + 1, aggregate.operands.end()})});
            risk.isInAggregate = true;
        }
        if (!failures.empty()) {
            Term count{Kind::Aggregate, Type::Number, "count", aggregate.operands};
            count.operands.front() = onlyWhere(junctionOf(Kind::Or, failures));
            aggregate = onlyWhere(comparison("=", std::move(count), literal("0")), aggregate);
        }
        return risks;
    }

    /// Adds the query's conditions, loosened so that they do not turn down the very rows that are sought. No index
    /// could serve a loosened join, so one is kept whole, or dropped with the tables that only it connects.
    void addOwnConditions(Terms& conditions, const Term& step) const
    {
        const auto isJoin = [this](const Term& each) { return each.text == "=" && m_query.scopesOf(each).size() > 1; };
        const auto failsWithStep = [&](const Term& each) {
            return each.kind != Kind::Or && std::ranges::count(failuresIn(each), hasFailed(step)) > 0;
        };
        const bool isInJoin = std::ranges::any_of(
            m_query.conditions, [&](const Term& each) { return isJoin(each) && failsWithStep(each); });
        std::set<std::size_t> reached = m_query.scopesOf(junctionOf(Kind::And, conditions));
        const auto isReached = [&](std::size_t scope) { return reached.contains(scope); };
        for (std::size_t round = 0; round < m_query.scopes.size(); ++round) {
            for (const Term& each : m_query.conditions) {
                if (isInJoin && ((isJoin(each) && !failuresIn(each).empty()) ||
                                 std::ranges::none_of(m_query.scopesOf(each), isReached)))
                    continue;
                reached.merge(m_query.scopesOf(each));
                if (!failsWithStep(each))
                    addOnce(conditions, isJoin(each) ? each : mayHold(each));
            }
        }
    }

    static Query rowsWhere(Terms conditions, Query rows)
    {
        const Term all = junctionOf(Kind::And, std::move(conditions));
        rows.blocks = {Block()};
        rows.conditions.clear();
        addConjuncts(rows.conditions, all);
        if (!all.neededColumns().empty())
            rows.shown = all.neededColumns();
        else
            all.addColumnsTo(rows.shown);
        return rows;
    }

    Query& m_query;
    std::span<const Allowance> m_allowed;
    Risks m_risks;
};

/// The conditions of a left join read the rows that an inner join would.
std::vector<Check> checksOfLeftJoin(Query inner, std::size_t index, std::span<const Allowance> allowed,
                                    const Span& where)
{
    std::erase_if(inner.conditions, [&](const Term& condition) {
        return std::ranges::any_of(condition.columns(), [&](ColumnId each) { return inner.leftJoinOf(each) >= index; });
    });
    const std::size_t skipped = inner.conditions.size();
    std::ranges::copy(inner.leftJoins[index].own, std::back_inserter(inner.conditions));
    std::ranges::copy(inner.leftJoins[index].match, std::back_inserter(inner.conditions));
    inner.leftJoins.resize(index);
    inner.blocks.clear();
    return CheckFinder(inner, allowed, skipped).checks(inner, where);
}

} // namespace

StatementPlan planWithChecks(Statement statement, std::span<const Allowance> allowed, const Span& where)
{
    totalSideBranchesApart(statement);
    StatementPlan all{{}, statement.subqueryCount, std::move(statement.merging)};
    for (Query& query : statement.queries) {
        if (!all.plans.empty())
            static_cast<Columns&>(query) = all.columns();
        const CheckFinder finder(query, allowed);
        CheckedPlan plan{Plan(query, where)};
        plan.checks = finder.checks(plan.query, where);
        for (std::size_t i = 0; i < query.leftJoins.size(); ++i)
            std::ranges::move(checksOfLeftJoin(query, i, allowed, where), std::back_inserter(plan.checks));
        all.plans.push_back(std::move(plan));
    }
    return all;
}

} // namespace espalier::query
