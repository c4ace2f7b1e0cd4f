#pragma once

#include "exchange/plan/plan.h"

#include <set>

namespace espalier::exchange {

/// Spells in plain SQL the functions that an Exchange defines for one run: fresh ids, the nulls of `new`, parameters,
/// and what the target's types and content models say. What those remember is kept in tables.
class RunFunctions {
public:
    /// One row, with the `last_id` that was handed out, and the `progress` so far: a count of changed rows.
    static constexpr auto state = "run$state";

    /// The plan must outlive this.
    explicit RunFunctions(const Plan& plan) : m_plan(plan) {}

    /// The statements that do the work of this one. With Progress::Counted they add to the state's `progress`.
    std::vector<sql::Statement> respell(sql::Statement statement, Procedure::Progress progress);

    /// A query for the `progress`, if the conditions hold.
    sql::Select progress(sql::Exprs conditions = {});
    /// Makes the tables that all statements so far need.
    [[nodiscard]] std::string setUp() const;
    /// The `param`s that they read.
    [[nodiscard]] std::vector<ir::Parameter> parametersRead() const;

private:
    [[nodiscard]] sql::Expr parameter(const std::string& name);
    [[nodiscard]] std::vector<sql::Statement> invent(sql::Statement& statement);
    /// Returns how many ids each changed row takes.
    Id number(sql::Statement& statement);

    const Plan& m_plan;
    std::set<std::string> m_parameters;
    bool m_hasState = false;
    bool m_invents = false;
};

} // namespace espalier::exchange
