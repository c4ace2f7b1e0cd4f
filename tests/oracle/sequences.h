#pragma once

#include "oracle/evaluation.h"

namespace espalier::oracle {

/// Whether the term is a path, a `for`, a pick, a total, or a call of distinct or tokenize.
bool isAboutSequences(const Term& term);
Datum sequenceResultOf(const Term& term, const Context& context);

} // namespace espalier::oracle
