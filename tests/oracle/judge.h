#pragma once

#include "oracle/rules.h"
#include "oracle/verdict.h"

namespace espalier::oracle {

/// Compares the product's run with the oracle's or, if the scenario has a query, their answers. What the scenario
/// allows is set aside: the judge allows each finding itself, once it has seen it stop the run.
Verdict judge(Scenario scenario);

} // namespace espalier::oracle
