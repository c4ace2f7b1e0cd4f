#pragma once

#include "backend/xquery/rules/terms.h"

namespace espalier::backend::xq {

/// The source side of a rule.
struct Firings {
    /// Yield each firing once, in the order of the source. They start with a `for` or a `let`.
    xquery::Clauses clauses;
    /// For what follows the clauses. It knows the variables of `from` and `let`.
    Terms terms;
};

/// The script gets the indexes that the rule's joins need.
Firings firingsOf(const ir::Rule& rule, Script& script);
/// The same in any order and with repeats, and with only the lets that the conditions need.
Firings matchesOf(const ir::Rule& rule, Script& script);

} // namespace espalier::backend::xq
