#pragma once

#include "oracle/grammar.h"

namespace espalier::oracle {

/// How the product's solution differs from the chased tree, or nothing. It must hold that tree node for node, in order
/// and with a name of its own for each null, and beyond it only what makes an open choice.
std::string differenceBetween(const Node& chased, const Node& solution, const Grammar& grammar);

/// Whether the text is how the product writes a null.
bool readsAsNull(const std::string& text);

} // namespace espalier::oracle
