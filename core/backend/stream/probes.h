#pragma once

#include "backend/stream/step_compiler.h"

#include <functional>

namespace espalier::backend::stream {

/// In:   the step `product` of  product[@sku = $s], with $s known
/// Out:  an index of the products by @sku, in which $s is looked up
///
/// A comparison of a value under a list with one that is known before the list is read.
struct Join {
    ir::NodeId keyStep = 0;
    ir::Expr key; ///< It reads only the slot of that step.
    ir::Type type = ir::Type::Untyped;
    ir::Expr value;
    Formula::Outcomes outcomes; ///< Of the key against the value.

    /// Whether it joins nothing, but picks the same nodes each time: those for which the key is true.
    [[nodiscard]] bool isSieve() const { return value.variables().empty(); }
};

using IsKnown = std::function<bool(const ir::Expr&)>;

/// Looks among the conditions, and the tests that the step's nodes must meet. It gives at most one equality and
/// one for each end of a range, or else a sieve.
std::vector<Join> findJoins(const ir::Rule& rule, const ir::Scope& scope, ir::NodeId step,
                            std::vector<const ir::Expr*> conditions, const IsKnown& isKnown);

/// The step must have been reached.
Probe probeFor(const std::vector<Join>& joins, ir::NodeId step, const ir::Pattern& pattern, StepCompiler& steps,
               RuleCompiler& compiler);

} // namespace espalier::backend::stream
