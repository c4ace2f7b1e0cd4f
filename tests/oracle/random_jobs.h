#pragma once

#include "oracle/dice.h"
#include "oracle/rules.h"

namespace espalier::oracle {

/// Rules with loops, paths, totals and templates, into a schema that has room for nearly all that they give.
Scenario randomJob(Dice& dice, bool isXsd);
/// A copy with exceptions, into a variant of the source schema.
Scenario randomCopy(Dice& dice, bool isXsd);

/// What both start from: a schema and a document with some lists, and perhaps a parameter.
Scenario randomJobSource(Dice& dice, bool isXsd);
/// Takes away the lookups, functions and templates that nothing calls.
void dropUnusedDefinitions(Scenario& scenario);

} // namespace espalier::oracle
