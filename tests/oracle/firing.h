#pragma once

#include "oracle/rules.h"

namespace espalier::oracle {

/// The tree that each firing asks for, in the order of the rules and then of the source.
std::vector<Node> firingsOf(const Scenario& scenario);

/// Whether the document holds what a firing asks for, under some choice for its nulls.
bool satisfies(const Node& document, const Node& firing);

} // namespace espalier::oracle
