#pragma once

#include "exchange/target/target.h"

namespace espalier::exchange {

/// The target's constraints; its automapping π ∧ ψ ⇒ Δ, whose key patterns Δ say what identifies each node; and for
/// each rule, which is a c-mapping, the t-mapping that putting its terms into ψ and Δ gives.
std::string printKeys(const ir::Program& mapping, const Target& target, const language::SyntaxTree& syntax);

} // namespace espalier::exchange
