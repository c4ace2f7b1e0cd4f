#pragma once

#include "exchange/output/null_labels.h"
#include "exchange/output/publisher.h"
#include "exchange/queries/certain_answers.h"

namespace espalier::exchange {

/// What the emits of a `build` are read from.
struct TreeTables {
    Procedure program;
    std::map<ir::ScopeId, const ScopeTable*> loops;
    std::map<ir::NodeId, sql::Expr> values; ///< By emit: a column of its loop's table, or a constant.
};

/// Where those tables are filled, and where they are read.
struct TreeSite {
    sql::Engine& engine;
    sql::Database& database;
    NullLabels* labels = nullptr; ///< If they can hold nulls.
};

Published writeEmits(const ir::Query& query, const TreeTables& tables, const TreeSite& site, Sink& sink,
                     SolutionObserver* observer, const Monitor& monitor);

/// Writes the answer to a `build` query, with its nulls. The observer's nodes have no place or row.
Published publishTree(const ir::Query& query, const QueryContext& context, Sink& sink, SolutionObserver* observer,
                      const Monitor& monitor);

} // namespace espalier::exchange
