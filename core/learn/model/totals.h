#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// The values that a path gives: its one node's, or the totals of several.
///
/// In:   $order/line/price
/// Out:  first($order/line/price), last(…), sum(…), min(…), max(…), avg(…), string-join(…, ", ")
Columns columnsOf(const Selection& selection);

/// The value of the path's only node, or else of its first.
Column valueOf(const Selection& selection);

} // namespace espalier::learn
