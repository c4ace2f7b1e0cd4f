#pragma once

#include "exchange/auditor.h"
#include "exchange/output/publisher.h"
#include "exchange/queries/certain_answers.h"
#include "exchange/sql/functions.h"

namespace espalier::exchange {

/// One run of a plan, in a database that holds the source as the plan's projection asks. Both must outlive this.
/// All the tables that it makes have a `$` in their names, and none of the source's have.
class Exchange {
public:
    /// Drops what an earlier run left. If there is a `server`, it holds the source and does the work, and the database
    /// gets a copy of the solution.
    Exchange(const Plan& plan, sql::Database& database, const Parameters& parameters, sql::Engine* server = nullptr);

    /// Finds a rule's firings, unless that was done, and returns how many there are. Call it before solve() only if
    /// the plan keeps them.
    std::size_t match(std::size_t rule, const Monitor& monitor);
    /// Leaves a solution in the target's tables, or throws a Clash.
    void solve(bool willBeQueried, const Monitor& monitor);
    /// For each rule, once they have run.
    [[nodiscard]] std::vector<std::size_t> firingCounts() const;
    /// For the workspace that holds the source, once the rules have run.
    [[nodiscard]] Auditor auditor(Workspace& workspace, const Monitor& monitor) const;
    /// For asking queries after solve().
    [[nodiscard]] QueryContext queryContext() const;

private:
    void defineFunctions(sql::Engine& engine, const Parameters& parameters);
    void apply(std::size_t rule, const Monitor& monitor);

    const Plan& m_plan;
    sql::Database& m_database;
    sql::Engine& m_engine;
    std::map<std::size_t, std::size_t> m_firingCounts;
    std::unordered_map<std::string, Id> m_invented; ///< The nulls of `new`, by function and arguments.
    bool m_hasFailed = false;                       ///< Whether a function had no result for present values.
    bool m_hasCopy = false;
    bool m_hasGuessed = false;
};

} // namespace espalier::exchange
