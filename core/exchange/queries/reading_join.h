#pragma once

#include "exchange/queries/readings.h"
#include "exchange/sql/scope_table.h"
#include "relational/name_pool.h"

namespace espalier::exchange {

struct QueryRequest {
    const ir::Rule& query;
    ir::ScopeId scope = 0;
    bool readsCopy = false; ///< Whether the tables are those that were set aside before the guesses.
    Bindings known;         ///< Variables that have their values from outside.
    /// Whether conditions take nulls for values of their own. Otherwise they must hold whatever the nulls are.
    bool isNaive = false;
};

/// Its tables are not yet put in order.
struct ReadingJoin : ScopeJoin {
    std::vector<std::pair<PlaceId, sql::Expr>> sites; ///< For each step: its place, and the id of its row.
};

/// The joins that fill one table of a query: that of a `select`, or that of a `for`.
struct QueryBlock {
    ir::ScopeId scope = 0;
    std::string table;
    std::vector<ir::VariableId> variables; ///< That the table has.
    std::vector<ReadingJoin> joins;
};

/// InlQuery: a join of the target's tables for each reading of the pattern. Nulls may join.
std::vector<ReadingJoin> joinReadings(const QueryRequest& request, const TargetTree& tree, sql::NamePool& aliases);

std::string certainCopyOf(const std::string& table);
/// Whether it is a variable of a pattern, a constant or a parameter, in any type.
bool isPlainTerm(const ir::Expr& term, const ir::Rule& query);

} // namespace espalier::exchange
