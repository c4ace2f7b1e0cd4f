#pragma once

#include "oracle/grammar.h"

#include <functional>

namespace espalier::oracle {

/// For nodes of a solution, the node of the chased tree that each stands for. The others were added for a choice.
using Originals = std::map<const Node*, const Node*>;

/// Finds the chased tree in the solution node for node, with namesakes in order and with one spelling for each null.
/// Where the firings spell a typed value in several ways, a node may have any of them. Where nodes look
/// alike there are several ways, of which it gives the first that `suits`. Throws TooLarge.
std::optional<Originals> embed(const Node& chased, const Node& solution, const std::vector<Node>& firings,
                               const Grammar& grammar, const std::function<bool(const Originals&)>& suits = {});

} // namespace espalier::oracle
