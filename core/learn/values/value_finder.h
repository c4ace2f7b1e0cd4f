#pragma once

#include "learn/model/definitions.h"
#include "learn/model/scope.h"

namespace espalier::learn {

/// What the examples show of one target value.
struct Evidence {
    const Place& target;
    Goal goal;
    RowNumbers absent;   ///< The rows in which its parent lacks it.
    RowNumbers orphaned; ///< Those that lack its parent too.
    /// The source elements that most values of the elements around it come from.
    std::vector<const Place*> neighbourhoods;
};

/// The expressions that give the value in all the goal's rows, the likeliest first. Each cost then counts the names,
/// the neighbours and the absences too.
Columns findExpressions(const Scope& scope, const Evidence& evidence, Definitions& definitions, const Monitor& monitor);

/// For a value that nothing explains: the field that it equals in most rows, if there is one.
std::optional<Column> findApproximation(const Scope& scope, const Evidence& evidence);

} // namespace espalier::learn
