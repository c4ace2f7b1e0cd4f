#pragma once

#include "exchange/queries/readings.h"
#include "exchange/sql/expression_compiler.h"
#include "relational/name_pool.h"

namespace espalier::exchange {

struct QueryRequest {
    const language::Pattern& pattern;
    const std::vector<language::Expression>& conditions;
    bool readsCopy = false; ///< Whether the tables are those that were set aside before the guesses.
    Bindings known;         ///< Variables that have their values from outside.
    /// Whether conditions take nulls for values of their own. Otherwise they must hold whatever the nulls are.
    bool isNaive = false;
};

struct ReadingJoin {
    sql::Select select; ///< Without outputs, and with its joins not yet ordered.
    Bindings variables;
    std::vector<std::pair<PlaceId, sql::Expr>> sites; ///< For each step: its place, and the id of its row.
    std::map<language::NodeId, sql::Expr> values;     ///< Of the steps that ask for one.
};

/// The joins that fill one table of a query: that of a `select`, or that of a `for`.
struct QueryBlock {
    const language::Pattern* pattern = nullptr;
    std::string table;
    std::vector<std::string> variables; ///< That the table has.
    std::vector<ReadingJoin> joins;
};

/// InlQuery: a join of the target's tables for each reading of the pattern. Nulls may join.
std::vector<ReadingJoin> joinReadings(const QueryRequest& request, const TargetTree& tree, sql::NamePool& aliases);

std::string certainCopyOf(const std::string& table);
/// Whether it is a variable or a string.
bool isPlainTerm(const language::Expression& term);

} // namespace espalier::exchange
