#pragma once

#include "synthesis/kinds/ways.h"
#include "synthesis/problem.h"

namespace espalier::synthesis {

enum class Method { BruteForce, Branching, Kernel, SourceKinds };

/// As `--solver` spells it.
std::string_view nameOf(Method method);

/// Goes through the kinds for a problem's demands, one margin after the other.
class KindWalk {
public:
    /// Both must outlive this, and the problem must get no more demands.
    KindWalk(Problem& problem, Budget& budget);

    /// The next kind with the current margin.
    std::optional<Kind> next() { return m_cover->next(); }
    /// Starts again with a wider margin. Returns false if that would change nothing.
    bool widen();
    /// For each demand.
    std::vector<Ways> ways(const Kind& kind, Matching matching);

private:
    Problem& m_problem;
    Budget& m_budget;
    std::vector<const Goal*> m_goals;
    std::size_t m_margin = 0;
    std::optional<Cover> m_cover;
    std::map<Matching, std::deque<Matcher>> m_matchers;
};

/// A kind, and what came of it.
struct Attempt {
    enum class Verdict {
        Untried,
        Used,
        Refuted,  ///< No document of this kind is a solution.
        NotNeat,  ///< One might be, but not by neat matchings.
        Overfull, ///< A port got more pieces than its count allows.
    };

    Kind kind;
    std::vector<Ways> ways; ///< The neat ones, by demand.
    Verdict verdict = Verdict::Untried;
    Valuation constants;
    Branches branches;
    std::vector<std::vector<std::size_t>> kernels; ///< By demand.
    Branches refutation;                           ///< Over the loose matchings.
    /// Of the firings that do not just take the first way that holds. One that has none shares all its nodes.
    std::map<Pick, std::optional<std::size_t>> chosenWays;

    /// In an attempt that was used. There is none for a firing that adds nothing to an equal one.
    [[nodiscard]] std::optional<std::size_t> wayOf(Pick firing, const Problem& problem) const;
    /// Whether some rule can put its values into one fixed node or another.
    [[nodiscard]] bool hasFixedAlternatives() const;
};

/// For each rule and column: whether its value can come from anywhere but the fixed part of a source kind.
using Flexibility = std::vector<std::vector<bool>>;

/// Looks for a kind, and constants for it, under which each firing has a neat matching.
class Search {
public:
    /// `flexibility` is needed for Method::SourceKinds only.
    Search(Problem& problem, Method method, Flexibility flexibility = {})
        : m_problem(problem), m_method(method), m_flexibility(std::move(flexibility))
    {
    }

    /// Returns whether there is a solution, and throws a Failure if it cannot tell.
    bool run(Budget& budget);

    [[nodiscard]] Method method() const { return m_method; }
    /// The first few, and after a success the one that was used as the last.
    [[nodiscard]] const std::vector<Attempt>& attempts() const { return m_attempts; }
    /// After a success.
    [[nodiscard]] Attempt& used() { return m_attempts.back(); }
    [[nodiscard]] std::size_t attemptCount() const { return m_attemptCount; }
    /// The index of the first attempt with the last margin.
    [[nodiscard]] std::size_t lastRound() const { return m_lastRound; }

private:
    std::optional<Valuation> solve(Attempt& attempt, Budget& budget) const;
    void judge(Attempt& attempt, KindWalk& walk, Budget& budget) const;

    Problem& m_problem;
    Method m_method;
    Flexibility m_flexibility;
    std::vector<Attempt> m_attempts;
    std::size_t m_attemptCount = 0;
    std::size_t m_lastRound = 0;
};

/// The kinds that a program must try if it is to do without a search for them.
struct KindPlan {
    std::vector<Attempt> attempts;
    /// Whether a source for which all of them fail has no solution.
    bool isComplete = false;
};

KindPlan planKinds(Problem& problem, Budget& budget, std::size_t mostKinds);

/// Throws a Failure that says why, if the kernel solver cannot take these ways.
void requireKernels(const Problem& problem, const std::vector<Ways>& ways);
/// Whether the way puts a piece into a port that can take only so many.
bool usesCountedPort(const Way& way, const Kind& kind);

} // namespace espalier::synthesis
