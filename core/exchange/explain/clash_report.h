#pragma once

#include "exchange/explain/lineage.h"

namespace espalier::exchange {

/// Says why there is no solution: the place, the values, their rules and source lines, and the constraint. Where the
/// clash does not prove that there is none, it says "undecided". The plan must have lineage.
Failure explainClash(const Clash& clash, const Plan& plan, sql::Database& database, const SourceLines& source);

} // namespace espalier::exchange
