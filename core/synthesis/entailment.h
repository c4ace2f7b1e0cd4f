#pragma once

#include "synthesis/problem.h"

namespace espalier::synthesis {

/// The rows that a `select` query finds within the pattern of a single firing. Every solution matches that pattern,
/// so they are certain, wherever it does. A query with conditions, positions or functions gets none.
std::set<std::vector<std::string>> entailedRows(const ir::Query& query, const Problem& problem, Budget& budget);

} // namespace espalier::synthesis
