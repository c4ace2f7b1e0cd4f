#include "synthesis/search.h"

#include "synthesis/readings.h"
#include "synthesis/repeats.h"
#include "synthesis/source_kinds.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

Covering coveringOf(const Problem& problem, const Kind& kind, const std::vector<Ways>& ways)
{
    Covering covering{{}, kind.constants.size(), kind.twins};
    for (std::size_t i = 0; i < ways.size(); ++i)
        covering.parts.push_back({&ways[i].potential, &problem.demands[i].tuples});
    return covering;
}

/// Whether no document of the kind does more than neat matchings can.
bool isExact(const Attempt& attempt, const std::vector<Ways>& loose)
{
    for (std::size_t demand = 0; demand < loose.size(); ++demand) {
        const Ways& neat = attempt.ways[demand];
        const auto isNeat = [&](const Clause& clause) {
            return std::ranges::any_of(neat.potential, [&](const Clause& other) { return implies(clause, other); });
        };
        if (!std::ranges::all_of(loose[demand].potential, isNeat) ||
            std::ranges::any_of(neat.ways, [&](const Way& way) { return usesCountedPort(way, attempt.kind); }))
            return false;
    }
    return true;
}

} // namespace

std::string_view nameOf(Method method)
{
    switch (method) {
    case Method::BruteForce: return "brute-force";
    case Method::Branching: return "branching";
    case Method::Kernel: return "kernel";
    case Method::SourceKinds: break;
    }
    return "source-kinds";
}

std::optional<std::size_t> Attempt::wayOf(Pick firing, const Problem& problem) const
{
    const auto chosen = chosenWays.find(firing);
    return chosen != chosenWays.end()
               ? chosen->second
               : problem.values.cover(ways[firing.part].potential, problem.tuple(firing), constants);
}

bool Attempt::hasFixedAlternatives() const
{
    return std::ranges::any_of(
        ways, [](const Ways& own) { return std::ranges::count_if(own.potential, mentionsConstant) > 1; });
}

KindWalk::KindWalk(Problem& problem, Budget& budget) : m_problem(problem), m_budget(budget)
{
    for (const Demand& demand : problem.demands) {
        m_goals.push_back(&demand.goal);
        for (const Matching matching : {Matching::Neat, Matching::Loose})
            m_matchers[matching].emplace_back(problem.grammar, demand.goal, matching, problem.values, budget);
    }
    m_cover.emplace(problem.grammar, problem.values, m_goals, m_margin, budget);
}

bool KindWalk::widen()
{
    if (!m_cover->canBeRefined())
        return false;
    if (++m_margin > limits::kindMargin.most)
        m_budget.refuse(limits::kindMargin);
    m_cover.emplace(m_problem.grammar, m_problem.values, m_goals, m_margin, m_budget);
    return true;
}

std::vector<Ways> KindWalk::ways(const Kind& kind, Matching matching)
{
    std::vector<Ways> all;
    for (Matcher& matcher : m_matchers[matching]) {
        // What `new` invents is kept apart from all else in a solution of ours, but need not be in every other.
        std::set<std::size_t> loose;
        const std::vector<Column>& columns = m_problem.formOf(all.size()).columns();
        for (std::size_t column = 0; column < columns.size(); ++column) {
            if (matching == Matching::Loose && columns[column].term.mayBeNull)
                loose.insert(column);
        }
        all.push_back(
            waysOf(matcher.embed(kind), *m_goals[all.size()], m_problem.grammar, m_problem.values, m_budget, loose));
    }
    return all;
}

std::optional<Valuation> Search::solve(Attempt& attempt, Budget& budget) const
{
    const Values& values = m_problem.values;
    Covering covering = coveringOf(m_problem, attempt.kind, attempt.ways);
    std::deque<Tuples> fewer;
    std::deque<Potential> sure;
    switch (m_method) {
    case Method::Branching: return solveByBranching(covering, values, budget, attempt.branches);
    case Method::BruteForce: return solveByBruteForce(covering, values, budget);
    case Method::Kernel:
        requireKernels(m_problem, attempt.ways);
        for (Covering::Part& part : covering.parts) {
            Tuples& kernel = fewer.emplace_back(Tuples{part.tuples->width});
            for (const std::size_t row :
                 attempt.kernels.emplace_back(kernelOf(*part.potential, *part.tuples, values, budget)))
                kernel.add((*part.tuples)[row]);
            part.tuples = &kernel;
        }
        break;
    case Method::SourceKinds:
        for (std::size_t i = 0; i < covering.parts.size(); ++i) {
            const Demand& demand = m_problem.demands[i];
            covering.parts[i] = {&sure.emplace_back(surePotential(m_problem, i, attempt.ways[i], attempt.kind)),
                                 &fewer.emplace_back(sourceConstants(demand.tuples, m_flexibility[demand.rule]))};
        }
    }
    // These tuples do not grow with the source, but are still too many to try each of their values for each constant.
    Branches unused;
    return solveByBranching(covering, values, budget, unused);
}

void Search::judge(Attempt& attempt, KindWalk& walk, Budget& budget) const
{
    if (std::optional<Valuation> constants = solve(attempt, budget)) {
        attempt.constants = std::move(*constants);
        attempt.verdict = placeRepeats(m_problem, attempt) ? Attempt::Verdict::Used : Attempt::Verdict::Overfull;
        return;
    }
    const std::vector<Ways> loose = walk.ways(attempt.kind, Matching::Loose);
    attempt.verdict =
        solveByBranching(coveringOf(m_problem, attempt.kind, loose), m_problem.values, budget, attempt.refutation)
            ? Attempt::Verdict::NotNeat
            : Attempt::Verdict::Refuted;
}

bool Search::run(Budget& budget)
{
    constexpr std::size_t mostKept = 16;
    budget.allowFor(m_problem.firings.size());
    KindWalk walk(m_problem, budget);
    do {
        bool isRefuted = true;
        m_lastRound = m_attempts.size();
        while (std::optional<Kind> kind = walk.next()) {
            Attempt attempt{std::move(*kind)};
            attempt.ways = walk.ways(attempt.kind, Matching::Neat);
            judge(attempt, walk, budget);
            const Attempt::Verdict verdict = attempt.verdict;
            ++m_attemptCount;
            if (verdict == Attempt::Verdict::Used || m_attempts.size() < m_lastRound + mostKept)
                m_attempts.push_back(std::move(attempt));
            if (verdict == Attempt::Verdict::Used)
                return true;
            isRefuted = isRefuted && verdict == Attempt::Verdict::Refuted;
        }
        if (const ir::Emit* step = isRefuted ? stepThatMayWrapText(m_problem.mapping) : nullptr)
            throw undecided(
                step->where,
                text("no element with text of its own takes the value of this *, but one with child elements might"),
                text("name the element that is to get the value"));
        if (isRefuted)
            return false;
    } while (walk.widen());
    throw undecided(m_problem.where(),
                    text("a solution would have to give a value to what \"new\" invents, or relate \"has\" to ="),
                    text("use a variable in place of \"new\" there, and give each list either whole or by tokens"));
}

KindPlan planKinds(Problem& problem, Budget& budget, std::size_t mostKinds)
{
    constexpr std::size_t widestMargin = 3;
    KindPlan plan;
    KindWalk walk(problem, budget);
    try {
        for (std::size_t margin = 0; !plan.isComplete && (margin == 0 || (margin <= widestMargin && walk.widen()));
             ++margin) {
            bool areExact = true;
            while (std::optional<Kind> kind = walk.next()) {
                if (plan.attempts.size() == mostKinds)
                    return plan;
                Attempt attempt{std::move(*kind)};
                attempt.ways = walk.ways(attempt.kind, Matching::Neat);
                areExact = areExact && isExact(attempt, walk.ways(attempt.kind, Matching::Loose));
                const bool takesAll = std::ranges::all_of(attempt.ways, [&](const Ways& own) {
                    return !own.ways.empty() && own.potential.front().empty() &&
                           !usesCountedPort(own.ways.front(), attempt.kind);
                });
                plan.attempts.push_back(std::move(attempt));
                if (takesAll)
                    return {std::move(plan.attempts), true};
            }
            plan.isComplete = areExact;
        }
    } catch (const Failure&) {
        if (plan.attempts.empty())
            throw;
    }
    plan.isComplete = plan.isComplete && !stepThatMayWrapText(problem.mapping);
    return plan;
}

void requireKernels(const Problem& problem, const std::vector<Ways>& ways)
{
    for (std::size_t demand = 0; demand < ways.size(); ++demand) {
        if (const ir::Rule& rule = problem.formOf(demand).rule(); !hasKernel(ways[demand].potential)) {
            throw Failure(error("solver-not-applicable", rule.where,
                                text("the kernel solver does not apply: rule %1 wants a value of the source to differ "
                                     "from one in a fixed place, and then no few firings can stand for all",
                                     rule.name),
                                text("use the branching solver")));
        }
    }
}

bool usesCountedPort(const Way& way, const Kind& kind)
{
    return std::ranges::any_of(way.pieces, [&](const auto& entry) { return kind.ports.at(entry.first).isCounted(); });
}

} // namespace espalier::synthesis
