#pragma once

#include "exchange/program.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

struct QueryPlan {
    Program program;
    sql::Select answers; ///< After the program: the rows, sorted.
};

/// InlQuery: a join for each reading of the pattern, over the result of the chase before any guess. Nulls may join,
/// but a row with one is dropped, and a condition counts only if it holds whatever the nulls are.
/// With `readsCopy`, the tables are those that copyCertainPart() made.
QueryPlan planQuery(const language::Query& query, const Target& target, bool readsCopy);

/// Sets the target's tables aside, so that queries can be answered after guesses.
Program copyCertainPart(const TargetTree& tree);

/// What takes a query out of the class in which its answers are complete, if anything.
std::optional<Diagnostic> incompleteness(const language::Query& query, bool hasGuessed);

} // namespace espalier::exchange
