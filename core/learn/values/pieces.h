#pragma once

#include "learn/model/scope.h"

namespace espalier::learn {

/// The columns of the scope, as they are or with a change of their text or date, that in each row of the goal give the
/// wanted text or a part of it.
///
/// In:   "MOSS, 15.01.2024"
/// Out:  upper-case($staff/last), format-date($staff/hired, "[D01].[M01].[Y0001]")
Columns findPieces(const Scope& scope, const Goal& goal);

/// The dates that a column spells in another form than the ISO one, if it does.
std::optional<Column> asDate(const Column& column);

/// The cheapest way to put the goal together from pieces and fixed text, as FlashFill does.
std::optional<Column> findConcatenation(const Columns& pieces, const Goal& goal);

} // namespace espalier::learn
