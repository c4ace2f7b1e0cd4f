#pragma once

#include "learn/model/scope.h"

/// More rounds of a loop tell little more, and the search takes time in proportion. So of a long list it sees a part.
namespace espalier::learn {

/// About how many rounds to compare under this scope: the more paths the source has, the fewer.
std::size_t roundsToCompare(const Scope& scope);

/// About `count` of the rows, evenly spread, and as many more whose target records show a rare field or code.
/// `targets` has a record or null for each row number.
RowNumbers sampleOf(const RowNumbers& rows, const Nodes& targets, std::size_t count);

/// The part of the values under the rows' records that the sample has. A row without any counts as one.
double shareOf(const RowNumbers& sample, const RowNumbers& rows, const Nodes& targets);

} // namespace espalier::learn
