#pragma once

#include "backend/xquery/script/script.h"
#include "ir/tree.h"
#include "schema/shape.h"

namespace espalier::backend::xq {

/// A query does not know the names that a copy will meet under a wildcard. All those of one namespace share the place
/// of a made-up name.
struct StandIn {
    xml::Name name;
    std::optional<schema::Wildcard::Validation> validation; ///< Absent if no wildcard of the target admits it.
};

/// For a Copy without content: one for each namespace that its parent's wildcards tell apart.
std::vector<StandIn> standInsFor(const ir::Emit& copy, const schema::DocumentType& target);

/// The variable by which the library tells the stand-in for all other namespaces.
void declareUnlistedNamespace(Script& script);

} // namespace espalier::backend::xq
