#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// Formulas over the scope's numbers that give the goal, written as the goal writes its numbers.
///
/// In:   "1.234,50" where quantity is 2 and price is 617.25
/// Out:  translate(format-number($line/quantity * $line/price, "#,##0.00"), ".,", ",.")
Columns findArithmetic(const Scope& scope, const Goal& goal);

} // namespace espalier::learn
