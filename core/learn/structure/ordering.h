#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// The keys of an `order by` that turns each list, whose rows are numbered in document order, into the order that it is
/// given in. Nothing if no one or two columns do.
std::optional<std::string> findOrder(const Scope& scope, const std::vector<RowNumbers>& lists);

} // namespace espalier::learn
