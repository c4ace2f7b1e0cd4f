#pragma once

#include "oracle/expectation.h"
#include "oracle/trial.h"
#include "oracle/verdict.h"

namespace espalier::oracle {

/// Answers must hold in each of several solutions. In the class where the contract promises all certain answers, none
/// may be absent, and outside it there must be a note.
Verdict judgeAnswers(const Scenario& scenario, const Expectation& expected, const Ending& ending);

/// The groups of the tree, in any order, must be those that the query finds in the chased tree, nulls included.
Verdict judgeTree(const Scenario& scenario, const Expectation& expected, const Ending& ending);

} // namespace espalier::oracle
