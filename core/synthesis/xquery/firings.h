#pragma once

#include "synthesis/xquery/terms.h"

namespace espalier::synthesis::xq {

/// The source side of a rule.
struct Firings {
    /// Yield each distinct firing once, in the order of the source. They start with a `for` or a `let`.
    xquery::Clauses clauses;
    /// For what follows the clauses. It knows the variables of `from` and `let`.
    Terms terms;
};

/// The script gets the indexes that the rule's joins need.
Firings firingsOf(const language::Rule& rule, Script& script);

} // namespace espalier::synthesis::xq
