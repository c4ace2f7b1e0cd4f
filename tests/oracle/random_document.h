#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

namespace espalier::oracle {

/// A valid document of a few dozen elements, under a source grammar. Some siblings are equal, and typed values have
/// several spellings. Its untyped values come from `strings`.
Node randomDocument(Dice& dice, const Grammar& grammar, const Names& strings);

/// Taken from few, so that joins and keys have something to do. An ID or a reference is any name.
std::string randomValue(Dice& dice, Type type, const Names& strings);

} // namespace espalier::oracle
