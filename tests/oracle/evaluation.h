#pragma once

#include "oracle/datum.h"

namespace espalier::oracle {

/// A variable that is not there is missing.
using Binding = std::map<std::string, Datum>;

Datum evaluate(const Term& term, const Binding& binding);
/// The conditions, joined by `and`.
Datum conjunctionOf(const std::vector<Term>& conditions, const Binding& binding);

/// What is left of the losses of a term whose result is not asked for: that it would receive them.
Losses receivedAmong(Losses losses);

/// Whether the value is a null that `new` made.
bool isFromNew(const Value& value);

} // namespace espalier::oracle
