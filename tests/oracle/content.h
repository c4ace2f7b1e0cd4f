#pragma once

#include "oracle/dice.h"
#include "oracle/grammar.h"

namespace espalier::oracle {

/// How often each name occurs among the children of an element.
using Census = std::map<std::string, int>;

Census censusOf(const Node& element);

/// What each word of the model has at least that holds those children. Nothing if no word holds them.
std::optional<Census> leastCensus(const Particle& model, const Census& children);

/// A word of the model with the children, which must fit it, and with what its random choices need.
Names randomWord(Dice& dice, const Particle& model, const Census& children);

} // namespace espalier::oracle
