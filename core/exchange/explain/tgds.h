#pragma once

#include "exchange/plan/plan.h"

namespace espalier::exchange {

/// The tables of both sides, with what each column holds.
std::string printTables(const Plan& plan);

/// A rule as a tuple-generating dependency over those tables. An atom names only the columns that it uses. A loop or a
/// condition in its `to` makes it a nested one.
std::string printTgd(const Plan& plan, std::size_t rule);

} // namespace espalier::exchange
