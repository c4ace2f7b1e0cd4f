#pragma once

#include "backend/xquery/script/script.h"

/// Kinds know nothing of keys, so a query checks what they give.
namespace espalier::backend::xq {

/// False if the target has a constraint that cannot be told from the names and values of a document: an identity of a
/// rule, a key or dependency of an XSD, or an ID whose name other nodes have too.
bool canCheckConstraints(const ir::Program& mapping);

/// Whether the tree under the element `root` keeps the mapping's keys, dependencies, IDs and IDREFs. With
/// `hasChains` it is one that local:nested() has yet to put together.
xquery::Expr keepsConstraints(const ir::Program& mapping, xquery::Expr root, bool hasChains, Script& script);

} // namespace espalier::backend::xq
