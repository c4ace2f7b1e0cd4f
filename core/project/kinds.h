#pragma once

#include "base/diagram.h"
#include "project/run.h"

/// What can be said about a mapping by splitting its schemas into kinds.
namespace espalier {

struct WayAccount {
    std::string clause;
    diagram::Diagram picture;
    std::size_t firings = 0; ///< That took it.
};

/// A rule on a kind. Its potential expression is the disjunction of its ways' clauses.
struct RuleAccount {
    std::string name;
    std::string without; ///< The values that these firings lack, if any.
    std::vector<WayAccount> ways;
    std::vector<std::string> kernel; ///< Its tuples, if the kernel solver ran.
    std::size_t firings = 0;
};

struct ConstantAccount {
    std::string name;
    std::string place;
    std::string value; ///< Empty unless the kind was used.
    Text origin;
    Span where; ///< In the source.
};

struct KindAccount {
    enum class State { Untried, Used, Failed };

    std::string outline;
    std::size_t margin = 0;
    State state = State::Untried;
    Text verdict;
    std::vector<Remark> remarks;
    diagram::Diagram picture;
    std::vector<ConstantAccount> constants;
    std::vector<RuleAccount> rules;
    diagram::Diagram branches; ///< Without nodes unless the branching solver ran.
};

struct KindsAccount {
    Text path; ///< Which way is taken to a solution, and why.
    std::vector<KindAccount> target;
    bool hasMoreKinds = false;
    std::vector<KindAccount> source;
};

/// The kinds of both schemas, and each rule's ways to match them. It does not read the document.
KindsAccount explainKinds(const Project& project, Solver solver = Solver::Auto, const Monitor& monitor = {});
/// Runs the project, and tells which kinds were tried and what came of each. If the run fails, the monitor gets the
/// errors. If it needs no kinds, the result has those of explainKinds().
KindsAccount traceKinds(const Project& project, const RunOptions& options, const Monitor& monitor = {});

/// Nothing if every valid source has a solution. Otherwise a warning with a small source that has none, or a note
/// that neither could be shown.
std::optional<Diagnostic> checkConsistency(const Project& project, const Monitor& monitor = {});

/// The same in parts.
struct Consistency {
    /// What the places of `clash` call the counterexample.
    static constexpr std::string_view file = "<counterexample>";

    std::optional<Diagnostic> doubt;
    std::string counterexample;      ///< Indented. Empty if none is known.
    std::optional<Diagnostic> clash; ///< Why it has no solution.
};
Consistency judgeConsistency(const Project& project, const Monitor& monitor = {});

std::string printKinds(const KindsAccount& account);
std::string printPlan(const KindsAccount& account);
/// The first few kinds of either side, each in a panel.
diagram::Diagram drawKinds(const KindsAccount& account);
/// The first few ways of the rules, each in a panel.
diagram::Diagram drawPlan(const KindsAccount& account);

} // namespace espalier
