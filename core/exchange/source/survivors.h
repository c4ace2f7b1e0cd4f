#pragma once

#include "exchange/source/inline_pattern.h"

namespace espalier::exchange {

/// A rule's source side up to one step or condition.
struct Funnel {
    language::Range range; ///< Of the condition, or of the step's name.
    std::optional<ir::NodeId> step;
    Procedure preparation;
    /// Counts the matches, up to a million. There is none for a condition that only the whole rule can test.
    std::optional<sql::Select> count;
};

/// One stage for each step of `from` that can fail, then one for each condition.
std::vector<Funnel> planFunnel(const ir::Rule& rule, storage::Projection& projection);

} // namespace espalier::exchange
