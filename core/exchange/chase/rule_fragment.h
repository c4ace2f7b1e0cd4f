#pragma once

#include "exchange/chase/emitter.h"
#include "exchange/source/firings.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// What a rule adds to the target.
struct RuleFragments {
    /// By loop: what each of its rows adds. The first is that of the firings, and each stands after the one around it.
    std::map<ir::ScopeId, Fragment> byLoop;
    /// Fills in the order keys and the anchors. It runs once the tables of all loops are filled.
    Procedure numbering;
};

/// Asks the firings for all that the emits of the rule with this index read.
RuleFragments fragmentsOf(const ir::Rule& rule, std::size_t index, Firings& firings, const Target& target,
                          OrderKeys& keys);

} // namespace espalier::exchange
