#pragma once

#include "exchange/chase/emitter.h"
#include "exchange/source/firings.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// What each firing of the rule with this index adds to the target.
Fragment fragmentOf(const ir::Rule& rule, std::size_t index, const Firings& firings, const Target& target,
                    OrderKeys& keys);

} // namespace espalier::exchange
