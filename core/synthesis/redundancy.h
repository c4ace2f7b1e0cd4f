#pragma once

#include "synthesis/search.h"

namespace espalier::synthesis {

/// Each firing adds a piece of its own, so one that asks for nothing new can bring an ID or a key a second time. If the
/// attempt's document breaks a constraint, this lets such firings share the nodes of the others. It changes the attempt
/// only if that gives a solution.
void shareRedundantFirings(const Problem& problem, Attempt& used, const Monitor& monitor);

} // namespace espalier::synthesis
