#pragma once

#include "exchange/chase/foresight.h"
#include "exchange/chase/merging.h"
#include "exchange/chase/tuples.h"

namespace espalier::exchange {

/// Adds, from the top down, what the schema requires and nothing gave.
///
/// Plain content is completed by plain SQL. For any other, the function espalier_fit() asks the content model which
/// children a row lacks: those that it must have, or with a guess the cheapest that make it valid.
Procedure complete(const Target& target, const Foresight& foresight, Licence licence, const Sharing& sharing = {});

/// What a row holds below a place, as Content::Given has it: the xsi:type, then a count for each child.
sql::Exprs givenContent(const TargetTree& tree, PlaceId place, const sql::Source& row);

void defineFit(sql::Engine& database, const Target& target);

/// Whether a node that is added can set off a merge, a dependency or a reference.
bool additionsHaveEffects(const Target& target);

} // namespace espalier::exchange
