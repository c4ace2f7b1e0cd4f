#pragma once

#include "exchange/chase/foresight.h"
#include "exchange/chase/rule_fragment.h"
#include "exchange/findings/source_checks.h"

namespace espalier::exchange {

struct RulePlan {
    std::unique_ptr<Firings> firings;
    std::map<ir::ScopeId, Fragment> fragments; ///< By loop.
    Procedure filling;                         ///< Of the tables of its scopes, after the preparation of the first.
    Procedure emission;
    /// If set, this does the work of the filling and of the emission, and adds one row for each firing.
    std::optional<sql::Insert> directInsert;
    bool isReread = false; ///< Whether the chase may need the table of firings again.

    /// All that finds its firings, and all that adds their nodes.
    [[nodiscard]] Procedure matching() const;
    [[nodiscard]] Procedure adding() const;
};

/// A mapping compiled to SQL. It reads no document, and its parts run in the order in which they stand.
struct Plan {
    /// What can be looked up after a run, besides the solution.
    enum class Keeps { Nothing, Firings, Lineage };

    /// The mapping must be free of errors.
    Plan(const ir::Program& checked, std::shared_ptr<const storage::InlineLayout> source, Keeps kept);
    Plan(const Plan&) = delete;
    Plan& operator=(const Plan&) = delete;

    /// The statements that match and fire one rule.
    [[nodiscard]] std::string printRule(std::size_t rule) const;

    const ir::Program mapping; ///< With its identities as attributes.
    Keeps keeps;
    bool withLineage;
    Target target;
    storage::Projection projection; ///< What the rules read of the source.
    OrderKeys orderKeys;
    Procedure setUp;
    std::vector<RulePlan> rules;
    Foresight foresight;
    /// Does what holds in every solution. Queries are answered from its result.
    Procedure chase;
    /// Goes on to one solution, where the schema leaves a choice.
    Procedure guesses;
    SourceChecks checks;
};

} // namespace espalier::exchange
