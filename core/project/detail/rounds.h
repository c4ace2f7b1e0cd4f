#pragma once

#include "exchange/plan/plan.h"
#include "exchange/workspace.h"
#include "project/run.h"

/// The rows of a rule's scopes, as the workbench lists them. All this needs a plan that keeps lineage.
namespace espalier::detail {

/// A loop, one of its clauses, or an `instead of`. A template and a copy give it a scope for each place.
struct WrittenLoop {
    language::Range range;
    std::vector<ir::ScopeId> scopes;
};

/// Those of a rule but for its first, in the order in which they first run.
std::vector<WrittenLoop> writtenLoopsOf(const ir::Rule& rule, const language::SyntaxTree& syntax);

std::size_t countRounds(const exchange::RulePlan& plan, ir::ScopeId scope, sql::Engine& engine);

/// The rows of the scopes, one scope after the other, with their variables and then the values that they compute.
Rows readRounds(const ir::Rule& rule, const exchange::RulePlan& plan, std::span<const ir::ScopeId> scopes,
                std::size_t first, std::size_t count, exchange::Workspace& workspace);

/// What a column of a scope's table holds for the expression.
Cell cellOf(const sql::Value& value, const ir::Expr& expression, const exchange::Workspace& workspace);

} // namespace espalier::detail
