#pragma once

#include "exchange/target/target_tree.h"

/// What the schema says of a node in every solution. A solution may give an element any type that takes what the rules
/// gave it, and may make a nillable one nil that they left empty. Each function reads the row that holds the node.
namespace espalier::exchange {

/// Whether some type of its element gives the attribute a default, or the element is fixed.
bool mayHaveDefault(const TargetTree& tree, PlaceId place);

/// Holds if the node is there, or is an attribute that each possible type of its element supplies.
sql::Exprs certainPresence(const TargetTree& tree, PlaceId place, const sql::Source& row);

/// The value that each possible type fixes, or else NULL.
sql::Expr certainlyFixedValue(const TargetTree& tree, PlaceId place, const sql::Source& row);

/// Holds if the node cannot be nil.
sql::Exprs certainValuePresence(const TargetTree& tree, PlaceId place, const sql::Source& row);

} // namespace espalier::exchange
