#pragma once

#include "synthesis/kinds/matcher.h"

namespace espalier::synthesis {

/// What one firing adds to a port. A context has a Hole.
struct Piece {
    Events events;
    schema::Count rounds = 0;
};

/// A null of one firing.
struct FreshNull {
    std::set<std::size_t> types;
    bool mustDiffer = false; ///< From every other value, so a placeholder for it must be new.
};

/// One way to match a goal on a kind.
struct Way {
    std::map<TermId, Piece> pieces; ///< By port.
    /// The fixed nodes that it passes, each with its Open and Give events.
    std::map<SortId, Events> nodes;
    std::map<std::size_t, FreshNull> nulls; ///< By variable.
};

/// The ways of one goal, with the clause under which each can be used. Those that ask least come first.
struct Ways {
    Potential potential;
    std::vector<Way> ways;
};

/// Works the goal's variables out of the embeddings, and drops each whose clause is false or implies another.
/// The `loose` columns may be equal to anything and differ from anything.
Ways waysOf(std::vector<Embedding> embeddings, const Goal& goal, const Grammar& grammar, const Values& values,
            Budget& budget, const std::set<std::size_t>& loose = {});

/// Whether the second holds wherever the first does. Both must come from waysOf().
bool implies(const Clause& stronger, const Clause& weaker);

} // namespace espalier::synthesis
