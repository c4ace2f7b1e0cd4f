#pragma once

#include "storage/typed/grammar.h"

#include <set>

namespace espalier::storage {

/// One r_i of a rule t ← r_1, …, r_n.
struct Factor {
    TypeIndex origin = documentType; ///< The type whose slots the particle speaks of.
    std::shared_ptr<const schema::Particle> particle;
    std::size_t holder = 0; ///< The part of the table that it will be stored under.
};

/// What is left of an edge constraint.
using Rule = std::vector<Factor>;

/// The particle as a sequence, without groups that say nothing.
Rule factorsOf(TypeIndex origin, const schema::Particle& particle, std::size_t holder);
/// The branches of a choice, or else the factor without its `?`.
std::vector<schema::Particle> alternativesOf(const Factor& factor);
/// The child that a particle stands for, if it is `a` or `a?`.
const SlotRule* singleChild(const Grammar& grammar, TypeIndex origin, const schema::Particle& particle);

/// "(name, official+)", cut short if it is long.
std::string describe(const Grammar& grammar, const Rule& rule);
std::string describe(const Grammar& grammar, const Factor& factor);

/// One mention of a child.
struct Position {
    std::string symbol; ///< "*" for a wildcard.
    const schema::Slot* slot = nullptr;
    std::set<std::size_t> followers;
};

/// The states of Glushkov's automaton, of which the first is the start. Any count above 1 is taken for "any number".
std::vector<Position> positionsOf(const Grammar& grammar, const Rule& rule);

/// Whether each child's label alone tells which mention it matches.
bool isUnambiguous(const Grammar& grammar, const Rule& rule);

} // namespace espalier::storage
