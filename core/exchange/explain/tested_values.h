#pragma once

#include "ir/program.h"

namespace espalier::exchange {

/// What is asked of an expression. To ask whether a value is there is not to read it.
enum class Interest { Presence, Value };

/// What an expression asks of one of its operands, when that is asked of itself.
Interest interestIn(const ir::Expr& expression, std::size_t operand, Interest asked);

/// In:   for $l in $o/line[@kind = $k] where $l/amount > 5
/// Out:  the variable $k; and the routes $o/line/@kind and $o/line/amount
///
/// What the tests and filters of a scope look at. The scope's own rows cannot say, as they lack what was turned down.
struct TestedValues {
    /// `isOuter` says whether the rows above the scope have a variable.
    TestedValues(const ir::Rule& rule, ir::ScopeId scope, const std::function<bool(ir::VariableId)>& isOuter);

    std::set<std::pair<ir::VariableId, Interest>> outer;
    /// Each is a chain of steps without a test, from the document or from an outer variable to a value.
    std::vector<ir::Pattern> routes;
};

} // namespace espalier::exchange
