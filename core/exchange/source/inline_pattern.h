#pragma once

#include "exchange/source/source_steps.h"
#include "exchange/sql/scope_table.h"

namespace espalier::exchange {

/// A table that a join takes all rows of, for each row of the `anchor` table or for the whole document.
struct FanOut {
    sql::Select rows;
    std::string anchor;
};

/// A source pattern as one join over the inline tables.
struct PatternJoin : ScopeJoin {
    Procedure preparation; ///< Fills the work tables that the join reads.
    /// For each choice of a node or a token that a match makes, the variables of which any one decides it.
    std::vector<std::set<ir::VariableId>> deciders;
    /// A node whose number alone tells the rows apart and gives their order, if there is one.
    std::optional<sql::Expr> rank;
    std::vector<FanOut> fanOuts;
    std::map<ir::VariableId, std::set<storage::MemberId>> seats; ///< Where the node of each variable can be.
};

struct PatternRequest {
    const ir::Rule& rule;
    const ir::Pattern& pattern; ///< That of the scope, or a part of it.
    ir::Exprs conditions;
    std::string stem; ///< For the names of work tables.
    bool wantsNodes = false;
    ir::ScopeId scope = 0;
    std::optional<sql::Source> outer; ///< The pattern is matched for each of its rows.
    Bindings known;                   ///< Its columns.
    std::map<ir::NodeId, SourceSteps::Start> starts;
};

/// InlPattern, extended to every source form.
///
/// The join follows the pattern from the top, and prefers steps that a known value leads to. An optional step is a
/// CASE within a row, or a LEFT JOIN; a branch that binds nothing is an EXISTS. Where a known value lies deep in a
/// branch, the join climbs up from it, or a shortcut table leads to the branch, so that none is scanned for each row.
PatternJoin inlinePattern(const PatternRequest& request, storage::Projection& projection);

} // namespace espalier::exchange
