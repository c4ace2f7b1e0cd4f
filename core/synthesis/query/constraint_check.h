#pragma once

#include "synthesis/xquery/script.h"

/// Kinds know nothing of keys, so a query checks what they give.
namespace espalier::synthesis {

/// False if the target has a constraint that cannot be told from the names and values of a document: an identity of a
/// rule, a key or dependency of an XSD, or an ID whose name other nodes have too.
bool canCheckConstraints(const language::Mapping& mapping);

/// Whether the tree under the element `root` keeps the mapping's keys, dependencies, IDs and IDREFs.
xquery::Expr keepsConstraints(const language::Mapping& mapping, xquery::Expr root, xq::Script& script);

} // namespace espalier::synthesis
