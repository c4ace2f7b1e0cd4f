#include "oracle/judge.h"

#include "oracle/chase.h"
#include "oracle/comparison.h"
#include "oracle/firing.h"
#include "oracle/matching.h"
#include "oracle/other_solution.h"
#include "oracle/trial.h"

#include <QStringList>

#include <algorithm>

namespace espalier::oracle {
namespace {

using VerdictKind = Verdict::Kind;

struct Expectation {
    std::vector<Node> firings;
    std::optional<Node> tree; ///< Absent if there is no solution.
    std::string clash;
    std::string doubt;
};

Expectation expectationFor(const Scenario& scenario)
{
    Expectation expected{firingsOf(scenario)};
    Chase chase(scenario.target, {scenario.target.root().name});
    try {
        for (const Node& firing : expected.firings)
            chase.add(firing);
        chase.finish();
        expected.tree = chase.tree();
    } catch (const NoSolution& clash) {
        expected.clash = clash.what();
    }
    expected.doubt = chase.doubt();
    return expected;
}

/// Each row of constants.
Answers rowsOf(const Query& query, const Node& tree)
{
    Answers rows;
    for (const Binding& binding : bindingsOf(query.target, tree)) {
        Names row;
        for (const std::string& variable : query.selected) {
            if (binding.at(variable).isConstant())
                row.push_back(binding.at(variable).text);
        }
        if (row.size() == query.selected.size())
            rows.insert(row);
    }
    return rows;
}

std::string rowsText(const Answers& rows)
{
    std::string text;
    for (const Names& row : rows)
        text += '(' + joinedBy(row, ", ") + ") ";
    return text + '\n';
}

/// With nulls for what differs between solutions: the text around elements, and attributes that have a default.
Node withUnknowns(Node tree, const Grammar& grammar)
{
    int count = 0;
    const auto unknown = [&] { return Value::null("unknown " + std::to_string(++count)); };
    forEachNode(tree, [&](Node& node) {
        if (!node.value)
            node.value = unknown();
        if (!node.isElement())
            return;
        for (const AttributeRule& attribute : grammar[node.name].attributes) {
            if (attribute.use == AttributeRule::Use::Default && !node.child(attribute.name))
                node.children.push_back({attribute.name});
        }
    });
    return withDefaults(tree, grammar);
}

/// The product adds a second required child, or the rest of a repeated group, as a guess, and so gives its note.
bool needsCounting(const Particle& particle)
{
    return particle.min > 1 || (particle.max > 1 && !particle.parts.empty()) ||
           std::ranges::any_of(particle.parts, needsCounting);
}

class Judge {
public:
    explicit Judge(const Scenario& scenario)
        : m_scenario(scenario), m_target(scenario.target), m_expected(expectationFor(scenario)), m_trial(scenario)
    {
    }

    Verdict verdict()
    {
        for (const Diagnostic& diagnostic : m_trial.project().diagnostics()) {
            if (diagnostic.severity == Severity::Error)
                return onRejection(diagnostic);
        }
        try {
            m_solution = m_trial.solution();
        } catch (const Failure& failure) {
            return onFailure(failure);
        }
        // Where the places run out, the search of kinds may let firings share them.
        if (!m_expected.tree && m_expected.clash.find(" cannot hold ") != std::string::npos) {
            m_expected.doubt = "firings share nodes";
            return onSolution();
        }
        if (!m_expected.tree)
            return fault("there is no solution, but the product gives one", m_expected.clash);
        try {
            return m_scenario.query ? onAnswers(*m_scenario.query) : onSolution();
        } catch (const Failure& failure) {
            return fault("only a second run fails", failure.what());
        }
    }

private:
    [[nodiscard]] Verdict fault(std::string reason, const std::string& details = {}) const
    {
        return {VerdictKind::Fault, std::move(reason),
                details + "\nchased tree: " + (m_expected.tree ? toXml(*m_expected.tree) : "none") +
                    "\nsolution: " + m_solution};
    }

    /// The checker may call a pattern impossible only if it is.
    [[nodiscard]] Verdict onRejection(const Diagnostic& problem) const
    {
        const QStringList lines =
            QString::fromStdString(m_scenario.projectText()).split(u'\n').first(problem.where.line);
        const auto index = static_cast<std::size_t>(lines.filter(u"rule r").size()) - 1;
        bool isRight = problem.code == "impossible-pattern";
        if (isRight && lines.filter(u"query q").empty()) {
            const Rule& rule = m_scenario.rules.at(index);
            const bool matches = !bindingsOf(rule.source, withDefaults(m_scenario.document, m_scenario.source)).empty();
            // An impossible step is an error even under an optional one, where it does not stop the rule.
            const bool mayBeOptional = lines.back().startsWith(u"  from") && lines.back().contains(u'?');
            isRight = !matches || mayBeOptional ||
                      (lines.back().startsWith(u"  to") && (!m_expected.tree || !m_expected.doubt.empty()));
        } else if (isRight && m_expected.tree) {
            isRight = !m_scenario.query->isConjunctive() || rowsOf(*m_scenario.query, *m_expected.tree).empty();
        }
        return isRight ? Verdict{VerdictKind::Skipped, "impossible"}
                       : fault("rejected: " + problem.code, describe(problem));
    }

    [[nodiscard]] Verdict onFailure(const Failure& failure) const
    {
        const std::string& code = failure.diagnostics().front().code;
        if (!m_expected.tree && failure.outcome() == Outcome::NoSolution)
            return {VerdictKind::NoSolution};
        const std::string message = failure.what();
        if (!m_expected.tree && message.find("more than its content") != std::string::npos)
            return {VerdictKind::Skipped, "with keys, the product does not decide whether firings could share places"};
        if (m_expected.tree && code == "undecided" && message.find("no placeholder") != std::string::npos)
            return {VerdictKind::Skipped, "the oracle does not ask whether the types have enough values for the nulls"};
        if (!m_expected.doubt.empty())
            return {VerdictKind::Skipped, code + " where " + m_expected.doubt};
        return fault((m_expected.tree ? "there is a solution, but: " : "there is no solution, and: ") + code,
                     m_expected.clash + '\n' + failure.what());
    }

    /// What the chase would still have to do in the solution.
    [[nodiscard]] std::string brokenConstraint(Node solution) const
    {
        forEachNode(solution, [&](Node& node) {
            if (node.isElement() && m_target[node.name].content == ElementRule::Content::Text)
                node.value = node.content();
            std::erase_if(node.children, [](const Node& child) { return child.name == "#text"; });
        });
        try {
            return Chase(m_target, solution).step();
        } catch (const NoSolution& clash) {
            return clash.what();
        }
    }

    [[nodiscard]] Verdict onSolution() const
    {
        if (const std::string complaints = m_trial.complaintsAbout(m_solution); !complaints.empty())
            return fault("the solution is invalid", complaints);
        const Node solution = parseXml(m_solution);
        for (const Node& firing : m_expected.firings) {
            if (!satisfies(solution, firing))
                return fault("a rule is not satisfied", toXml(firing));
        }
        if (const std::string broken = brokenConstraint(withDefaults(solution, m_target)); !broken.empty())
            return fault("a constraint is not satisfied", broken);
        if (m_trial.solutionInSession() != m_solution)
            return fault("a second run, in a session, gives other bytes");
        if (!m_expected.doubt.empty())
            return {VerdictKind::Plausible, m_expected.doubt};
        if (const std::string difference = differenceBetween(*m_expected.tree, solution, m_target); !difference.empty())
            return fault(difference);
        return {m_expected.firings.empty() ? VerdictKind::Plausible : VerdictKind::Confirmed};
    }

    [[nodiscard]] Verdict onAnswers(const Query& query) const
    {
        const auto [answers, hasNote] = m_trial.answers();
        std::vector<Node> solutions{withDefaults(parseXml(m_solution), m_target)};
        Dice dice(1);
        for (int attempt = 0; attempt < 10 && !answers.empty() && m_expected.doubt.empty(); ++attempt) {
            if (std::optional<Node> other = otherSolution(dice, m_target, *m_expected.tree))
                solutions.push_back(std::move(*other));
        }
        for (const Node& solution : solutions) {
            if (!std::ranges::includes(rowsOf(query, solution), answers))
                return fault("an answer is not certain", rowsText(answers) + "see " + toXml(solution));
        }
        if (std::ranges::any_of(answers, [](const Names& row) { return std::ranges::any_of(row, readsAsNull); }))
            return fault("an answer holds a null", rowsText(answers));
        if (!query.isConjunctive())
            return hasNote ? Verdict{answers.empty() ? VerdictKind::Plausible : VerdictKind::Confirmed}
                           : fault("a note is missing");
        const bool counts =
            std::ranges::any_of(m_target.elements, [](const ElementRule& rule) { return needsCounting(rule.model); });
        if (hasNote && !m_target.hasChoice() && !counts && m_expected.doubt.empty())
            return fault("a note is needless");
        const Answers certain = rowsOf(query, withUnknowns(*m_expected.tree, m_target));
        if (!hasNote && !std::ranges::includes(answers, certain))
            return fault("a certain answer is absent", rowsText(answers) + "of " + rowsText(certain));
        return {answers.empty() ? VerdictKind::Plausible : VerdictKind::Confirmed};
    }

    const Scenario& m_scenario;
    const Grammar& m_target;
    Expectation m_expected;
    Trial m_trial;
    std::string m_solution;
};

} // namespace

Verdict judge(const Scenario& scenario)
{
    try {
        return Judge(scenario).verdict();
    } catch (const TooLarge&) {
        return {VerdictKind::Skipped, "too large"};
    } catch (const std::exception& unexpected) {
        return {VerdictKind::Fault, unexpected.what()};
    }
}

std::optional<Node> chasedTree(const Scenario& scenario)
{
    try {
        return expectationFor(scenario).tree;
    } catch (const TooLarge&) {
        return std::nullopt;
    }
}

} // namespace espalier::oracle
