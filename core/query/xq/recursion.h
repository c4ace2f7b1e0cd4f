#pragma once

#include "query/xq/prolog.h"

namespace espalier::query {

/// The elements of every depth that a head holds, or with `isNested` only those inside one of their kind. `path` leads
/// to it from the first head above it, whose outermost elements are `tops`.
xq::Expr elementsOfHead(const SchemaTree& tree, std::span<const NodeId> path, xq::Expr tops, bool isNested,
                        Prolog& prolog);

} // namespace espalier::query
