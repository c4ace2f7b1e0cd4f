#include "oracle/judge.h"

#include "oracle/chase.h"
#include "oracle/judge_answers.h"
#include "oracle/nulls.h"
#include "oracle/other_solution.h"
#include "oracle/selection.h"
#include "oracle/siblings.h"
#include "oracle/undecidable.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

using Code = Ending::Code;

constexpr auto placeholderKind = "placeholder";
constexpr auto unconvertedKind = "unconverted";
constexpr auto severalCode = "several-nodes";

/// How the run's findings of a kind differ from those that are expected, or nothing.
std::string faultInWarnings(const std::vector<Finding>& findings, Finding::Kind kind, Warnings expected)
{
    const std::string name(Finding::kindNames.at(static_cast<std::size_t>(kind)));
    std::map<std::string, std::size_t> reported;
    for (const Finding& finding : findings) {
        if (finding.kind != kind)
            continue;
        reported[finding.path] += finding.count;
        if (expected.isComplete && finding.count > expected.counts[finding.path].possible)
            return name + " is reported without cause";
    }
    for (const auto& [path, count] : expected.counts) {
        if (reported[path] < count.sure)
            return name + " is not reported in full";
    }
    return {};
}

Scenario allowing(Scenario scenario, Names findings)
{
    scenario.allowed = std::move(findings);
    return scenario;
}

Ending endingOf(const Scenario& scenario)
{
    return scenario.query ? Trial(scenario).answer() : Trial(scenario).run();
}

/// What the chase would still have to do in the solution, or nothing.
std::string brokenConstraint(Node solution, const Grammar& target)
{
    forEachNode(solution, [&](Node& node) {
        if (node.isElement() && target[node.name].content == ElementRule::Content::Text)
            node.value = node.content();
        std::erase_if(node.children, [](const Node& child) { return child.name == "#text"; });
    });
    try {
        Chase chase(target, withDefaults(solution, target));
        const std::string step = chase.step(Chase::Reach::Counts);
        return step.empty() ? chase.doubt() : step;
    } catch (const NoSolution& clash) {
        return clash.what();
    }
}

class Judge {
public:
    explicit Judge(const Scenario& scenario)
        : m_scenario(scenario), m_target(scenario.target), m_trial(scenario),
          m_first(scenario.query ? m_trial.answer() : m_trial.run()),
          m_ending(m_first.code == Code::Stopped ? endingOf(allowing(scenario, {placeholderKind, unconvertedKind}))
                                                 : m_first)
    {
    }

    Verdict verdict()
    {
        Verdict found;
        try {
            found = compare();
        } catch (const Undecidable& undecidable) {
            found = Verdict::notCompared(undecidable.what());
        }
        found.details += "\nchased tree: " + toXml(m_expected.tree) + m_expected.clash +
                         "\nproduct: " + m_ending.solution + (m_ending.message.empty() ? m_first : m_ending).message;
        for (const Finding& finding : m_ending.findings)
            found.details +=
                '\n' + std::to_string(finding.count) + " at " + finding.path + ": " + finding.diagnostic.code;
        return found;
    }

private:
    Verdict compare()
    {
        if (m_ending.errors == std::set<std::string>{severalCode})
            return onSeveralNodes();
        if (m_ending.code == Code::BadInput)
            return onRejection();
        if (m_ending.code == Code::Stopped)
            return Verdict::fault("a finding that is allowed stops the run");
        if (m_ending.code == Code::Done && !m_scenario.query) {
            if (const std::string complaints = m_trial.complaintsAbout(m_ending.solution); !complaints.empty())
                return Verdict::fault("the solution is invalid", complaints);
            if (Trial(allowing(m_scenario, {placeholderKind, unconvertedKind})).runInSession().solution !=
                m_ending.solution)
                return Verdict::fault("a second run, in a session, gives other bytes");
        }
        m_expected = expectationFor(m_scenario);
        if (!m_expected.firings.several.sure.empty()) {
            return m_ending.code == Code::Done ? Verdict::fault("several nodes pass for one value")
                                               : Verdict::notCompared("which of two errors ends the run");
        }
        if (m_ending.code != Code::Done)
            return onFailure();
        if (!m_expected.clash.empty())
            return Verdict::fault("there is no solution, but the product gives one");
        if (!m_scenario.query)
            return onSolution();
        if (m_first.errors.contains(placeholderKind))
            return Verdict::fault("a placeholder stops a query");
        return (m_scenario.query->buildsTree ? judgeTree : judgeAnswers)(m_scenario, m_expected, m_ending);
    }

    [[nodiscard]] Verdict onSeveralNodes() const
    {
        const Stops several = firingsOf(m_scenario).several;
        if (several.possible.empty() || m_ending.code != Code::BadInput)
            return Verdict::fault("several nodes end the run without cause");
        return several.sure.empty() ? Verdict::notCompared("whether one value is needed of several nodes")
                                    : Verdict{Verdict::Kind::NoSolution};
    }

    /// The checker may refuse a pattern that no valid document matches. The scenario must not refute that.
    [[nodiscard]] Verdict onRejection() const
    {
        if (m_ending.errors != std::set<std::string>{"impossible-pattern"})
            return Verdict::fault("rejected: " + joinedBy({m_ending.errors.begin(), m_ending.errors.end()}, ", "));
        for (const Rule& rule : m_scenario.rules) {
            const Scenario alone{m_scenario.source,     m_target, m_scenario.document, {rule}, {}, {},
                                 m_scenario.definitions};
            if (!hasErrors(Trial(alone).project().diagnostics()))
                continue;
            const Expectation expected = expectationFor(alone);
            return expected.firings.trees.empty() || !expected.clash.empty()
                       ? Verdict::notCompared("a rule that can never hold is refused")
                       : Verdict::fault("a rule that holds is refused");
        }
        for (const Node& solution : solutionsFor(expectationFor(m_scenario))) {
            if (!bindingsOf(m_scenario.query.value().target, solution, m_target).empty())
                return Verdict::fault("a query that has a row is refused");
        }
        return Verdict::notCompared("a query that can never hold is refused");
    }

    static constexpr std::size_t attempts = 20;

    [[nodiscard]] std::vector<Node> solutionsFor(const Expectation& expected) const
    {
        std::vector<Node> solutions;
        Dice dice(1);
        for (std::size_t attempt = 0; attempt < attempts && expected.fitting; ++attempt) {
            if (std::optional<Node> solution = otherSolution(dice, m_target, *expected.fitting, false))
                solutions.push_back(std::move(*solution));
        }
        return solutions;
    }

    [[nodiscard]] Verdict onFailure() const
    {
        const std::vector<Node> solutions = solutionsFor(m_expected);
        if (m_ending.code == Code::NoSolution) {
            if (!m_expected.clash.empty())
                return {Verdict::Kind::NoSolution};
            return solutions.empty()
                       ? Verdict::notCompared("the oracle finds neither a solution nor a clash")
                       : Verdict::fault("there is a solution, but the product denies it", toXml(solutions.front()));
        }
        if (m_expected.mayBeUndecided)
            return Verdict::notCompared("undecided, where " + m_expected.doubt);
        if (!m_expected.clash.empty())
            return Verdict::fault("there is no solution, but the product is undecided");
        return solutions.size() < attempts
                   ? Verdict::notCompared("undecided, where only some choices lead to a solution")
                   : Verdict::fault("there is a solution, but the product is undecided");
    }

    /// An added node can look just like one of a rule. The solution is right if it is so for some reading of them.
    [[nodiscard]] std::optional<Originals> originalsIn(const Node& solution) const
    {
        const auto isInOrder = [&](const Originals& each) {
            return faultAmongSiblings(solution, each, m_target).empty();
        };
        std::optional<Originals> first = embed(m_expected.tree, solution, m_expected.firings.trees, m_target);
        if (!first || isInOrder(*first))
            return first;
        try {
            return embed(m_expected.tree, solution, m_expected.firings.trees, m_target, isInOrder).value_or(*first);
        } catch (const TooLarge&) {
            return first;
        }
    }

    [[nodiscard]] Verdict onSolution() const
    {
        const Node solution = parseXml(m_ending.solution);
        for (const Node& firing : m_expected.firings.trees) {
            if (!satisfies(solution, firing, m_target))
                return Verdict::fault("a rule is not satisfied", toXml(firing));
        }
        if (const std::string broken = brokenConstraint(solution, m_target); !broken.empty())
            return Verdict::fault("a constraint is not satisfied", broken);
        Verdict onUnconverted = onFindings(unconvertedKind, m_expected.firings.unconverted, placeholderKind);
        if (onUnconverted.kind == Verdict::Kind::Fault)
            return onUnconverted;
        if (const std::string fault =
                faultInWarnings(m_ending.findings, Finding::Kind::Skipped, m_expected.firings.skipped);
            !fault.empty())
            return Verdict::fault(fault);
        if (!m_expected.doubt.empty())
            return Verdict::notCompared(m_expected.doubt);

        const std::optional<Originals> originals = originalsIn(solution);
        if (!originals)
            return Verdict::fault("the solution does not hold the chased tree");
        if (choiceHasEffects(solution, *originals, m_target))
            return Verdict::notCompared("a choice sets off a reference or a dependency");
        if (const std::string fault = faultAmongSiblings(solution, *originals, m_target); !fault.empty())
            return Verdict::fault(fault);
        const WrittenNulls nulls = nullsIn(solution, *originals, m_target);
        if (!nulls.fault.empty())
            return Verdict::fault(nulls.fault);
        if (const std::string fault = faultInWarnings(m_ending.findings, Finding::Kind::Invented, nulls.invented);
            !fault.empty())
            return Verdict::fault(fault);
        if (Verdict found = onFindings(placeholderKind, nulls.placeholders, unconvertedKind);
            found.kind != Verdict::Kind::Agreed)
            return found;
        if (nulls.hasOpenNil)
            return Verdict::notCompared("whether a null that could be a label is nil");
        return m_expected.firings.trees.empty() ? Verdict::notCompared("no rule fires") : onUnconverted;
    }

    /// The findings of a kind must stop the run, until each of their paths is allowed.
    [[nodiscard]] Verdict onFindings(const std::string& kind, const Stops& stops, const std::string& otherKind) const
    {
        const bool hasStopped = m_first.errors.contains(kind);
        if (hasStopped ? stops.possible.empty() : !stops.sure.empty())
            return Verdict::fault(kind + (hasStopped ? " stops the run without cause" : " does not stop the run"));
        const auto endingWithout = [&](const std::string& withheld) {
            Names allowed{otherKind};
            for (const std::string& path : stops.possible) {
                // The contract does not say whether a path allows what is under it.
                if (!(withheld + '/').starts_with(path + '/'))
                    allowed.push_back(kind + ' ' + path);
            }
            return endingOf(allowing(m_scenario, allowed));
        };
        if (hasStopped && !stops.possible.contains("")) {
            if (const Ending ending = endingWithout({}); ending.solution != m_ending.solution)
                return Verdict::fault(kind + " is not allowed by its paths", ending.message);
            if (!stops.sure.empty() && !endingWithout(*stops.sure.rbegin()).errors.contains(kind))
                return Verdict::fault(kind + " is allowed by another path", *stops.sure.rbegin());
        }
        return stops.sure.empty() && !stops.possible.empty() ? Verdict::notCompared("whether a value counts as " + kind)
                                                             : Verdict();
    }

    const Scenario& m_scenario;
    const Grammar& m_target;
    Trial m_trial;
    Ending m_first;
    Ending m_ending; ///< With all findings allowed.
    Expectation m_expected;
};

} // namespace

Verdict judge(Scenario scenario)
{
    // A query's own comparisons meet values that differ from one solution to the next.
    scenario.allowed = scenario.query ? Names{unconvertedKind} : Names();
    try {
        return Judge(scenario).verdict();
    } catch (const std::exception& unexpected) {
        return Verdict::fault(unexpected.what());
    }
}

} // namespace espalier::oracle
