#pragma once

#include "oracle/rules.h"

namespace espalier::oracle {

/// A variable that is not there is missing.
using Binding = std::map<std::string, Value>;

/// Thrown where trying everything would take long.
struct TooLarge : std::exception {};

/// The distinct bindings of the pattern's variables that pass the conditions, with the lets, in document order.
/// A null equals itself, and passes no other test.
std::vector<Binding> bindingsOf(const Selection& selection, const Node& root);

Value evaluate(const Term& term, const Binding& binding);

} // namespace espalier::oracle
