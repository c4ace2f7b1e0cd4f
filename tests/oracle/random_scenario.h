#pragma once

#include "oracle/dice.h"
#include "oracle/rules.h"

namespace espalier::oracle {

/// A rule that writes each binding of a pattern as a row, so that the solution shows just what matched.
Scenario randomListing(Dice& dice, bool isXsd);
Scenario randomMapping(Dice& dice, bool isXsd);
/// With a query on the solution of a whole job.
Scenario randomJobQuestion(Dice& dice, bool isXsd);
/// With a query of the class in which certain answers are complete.
Scenario randomPlainQuestion(Dice& dice, bool isXsd);
/// The same, with a query that builds a tree.
Scenario randomTreeQuestion(Dice& dice, bool isXsd);
/// The query follows some solution, and so asks about choices and order that the rules left open too.
Scenario randomQuestion(Dice& dice, bool isXsd);

} // namespace espalier::oracle
