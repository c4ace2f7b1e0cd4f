#pragma once

#include "exchange/plan/plan.h"

/// What the scripts for all databases have in common.
namespace espalier::exchange {

/// A look at the source that ends the run if it finds a row.
struct SourceGuard {
    std::string message;
    Procedure preparation;
    sql::Select rows;
};

/// The guards against what stops a run: values that cannot be converted, several nodes where one is needed, and nodes
/// that a copy has no place for. The projection gets what they read.
std::vector<SourceGuard> guardsOf(const ir::Program& mapping, storage::Projection& projection);

/// All that comes before the chase: the target's tables, and the nodes of each rule.
Procedure firingOf(const Plan& plan);

/// What a script says when a check has a row.
std::string messageFor(Clash::Kind kind);

} // namespace espalier::exchange
