#pragma once

#include "oracle/tree.h"

namespace espalier::test {

/// Evaluates formulas π ∧ ψ ⇒ Δ, as `explain keys` prints them, on a document. It follows section 5 of the paper, and
/// knows nothing of tables or of the chase: the left side gives the valuations, and each key pattern is a Skolem term
/// that names one node for each. A step whose value is ⊥ is left out. There is nothing if a node gets two constants. In
/// an automapping a variable is ⊥ where the document has no node for it. A rule says that with `?`.
std::optional<oracle::Node> evaluateKeyFormulas(const std::vector<std::string>& formulas, const oracle::Node& source,
                                                bool isAutomapping = false);

/// Equal for trees that differ only in the labels of their nulls, and in how siblings of different names interleave.
std::string shapeOf(const oracle::Node& tree);

} // namespace espalier::test
