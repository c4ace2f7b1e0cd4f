#pragma once

#include "ir/program.h"
#include "schema/path_summary.h"

namespace espalier::ir {

/// Turns a syntax tree into a program, and adds its problems to `diagnostics`. Where a schema is absent because it
/// could not be loaded, the names on that side are left unresolved. With a `document`, copies are unfolded along its
/// paths.
Program bind(const language::SyntaxTree& tree, std::optional<schema::DocumentType> source,
             std::optional<schema::DocumentType> target, Diagnostics& diagnostics,
             const schema::PathSummary* document = nullptr);

} // namespace espalier::ir
