#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// The simplest condition that holds in the rows `yes` and in none of `no`. One about a node close to `near` is
/// preferred. Nothing if there is none, or if so few rows could fit it by chance.
///
/// Out:  $staff/@kind = "temp" and $staff/pay >= 4000
std::optional<Column> findCondition(const Scope& scope, const RowNumbers& yes, const RowNumbers& no, const Place* near);

/// How many bits it takes to say which rows are the `yes`: the weight of evidence for a condition that knows.
double bitsOfSplit(std::size_t yes, std::size_t no);

} // namespace espalier::learn
