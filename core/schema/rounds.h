#pragma once

#include "schema/arrangement.h"

namespace espalier::schema {

/// Changes ranks so that what one batch gives to a repeated sequence makes whole rounds. Where it lacks a required
/// child, a later child that came alone joins it.
///
/// In:   (k, v)*  with the batches  k1 | v2 k2 | v
/// Out:  k1 v | k2 v2
void keepRoundsTogether(const Particle& particle, std::vector<std::vector<Rank>>& ranksBySlot, bool isRepeated = false);

} // namespace espalier::schema
