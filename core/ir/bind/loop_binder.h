#pragma once

#include "ir/bind/expression_binder.h"

namespace espalier::ir {

/// In:   for $o in $s/order group by $c = $o/customer order by $c
/// Out:  a scope with the pattern, a second that groups its rows, and a third that sorts those
///
/// The binder's scope becomes the first of these. The binder ends in the last, with the names that the body sees.
void bindLoop(const language::Loop& loop, ExpressionBinder& names);

} // namespace espalier::ir
