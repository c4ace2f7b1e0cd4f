#pragma once

#include "exchange/chase/tuples.h"

namespace espalier::exchange {

/// Gives each key reference and IDREF something to refer to.
///
/// Where the schema has one place for the node, it is added there. A null that this would not settle, because there are
/// several places, or too little room, or each added node would need another, waits for a guess: it then names a node
/// that is already there.
Procedure satisfyReferences(const Target& target, Licence licence, bool withLineage);

/// Checks that no constant is left that refers to nothing, and that each token is one and is in its list.
Procedure checkReferences(const Target& target);

/// Whether a reference can be left open after all that is forced.
bool needsGuesses(const Reference& reference, const TargetTree& tree);

} // namespace espalier::exchange
