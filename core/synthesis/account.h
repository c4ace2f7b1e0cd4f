#pragma once

#include "base/diagnostic.h"
#include "diagram/diagram.h"

/// What `explain` prints and the Kinds mode shows.
namespace espalier::synthesis {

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

struct Account {
    Text path; ///< Which way is taken to a solution, and why.
    std::vector<KindAccount> target;
    bool hasMoreKinds = false;
    std::vector<KindAccount> source;
};

std::string printKinds(const Account& account);
std::string printPlan(const Account& account);
/// The first few kinds of either side, each in a panel.
diagram::Diagram drawKinds(const Account& account);
/// The first few ways of the rules, each in a panel.
diagram::Diagram drawPlan(const Account& account);

} // namespace espalier::synthesis
