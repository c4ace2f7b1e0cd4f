#pragma once

#include "oracle/dice.h"
#include "oracle/rules.h"

namespace espalier::oracle {

/// The rows of a test that calls holdToOracle().
void addSchemaLanguages();

/// Fails the running test if the judge finds a fault in the scenario of any seed, or can compare too few. Each of the
/// `constructs` must be in one that is compared: an operation of a rule's clauses or, if it holds a space or a bracket,
/// a piece of the project's text.
void holdToOracle(Scenario (*make)(Dice&, bool), unsigned usualSeeds, const Names& constructs = {});

} // namespace espalier::oracle
