#pragma once

#include "exchange/target/target.h"

namespace espalier::exchange {

/// A query for SQLite with the `path` and the `value` of each node in the target's tables. Each node stands before
/// those under it. Siblings are in the schema's order if that has just one, and else in the order of their ids.
std::string solutionListing(const Target& target);

} // namespace espalier::exchange
