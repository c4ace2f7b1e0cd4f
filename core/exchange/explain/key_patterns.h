#pragma once

#include "exchange/target/target.h"

namespace espalier::exchange {

/// For the source and for the target: its constraints, and its automapping π ∧ ψ ⇒ Δ, whose key patterns Δ say what
/// identifies each node. Then for each rule, which is a c-mapping, the t-mapping that putting its terms into the
/// target's ψ and Δ gives. Both schemas are taken as far as the rules reach them.
std::string printKeys(const ir::Program& mapping, const Target& target, const language::SyntaxTree& syntax,
                      std::optional<std::size_t> onlyRule);

} // namespace espalier::exchange
