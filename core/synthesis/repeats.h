#pragma once

#include "synthesis/search.h"

namespace espalier::synthesis {

/// The firings that equal an earlier one.
std::set<Pick> repeatsIn(const Problem& problem);

/// To a solver, a firing that equals an earlier one is already met. This gives it fixed nodes of its own as long as
/// some are free, which settles more constants, and lets it share all its nodes where a port has no room for it.
///
/// The attempt's constants must cover every firing. Returns false if a port overflows even so.
bool placeRepeats(const Problem& problem, Attempt& attempt);

} // namespace espalier::synthesis
