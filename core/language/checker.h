#pragma once

#include "language/mapping.h"

namespace espalier::language {

/// Resolves a project's names and adds its problems to `diagnostics`. Where a schema is absent because it could not be
/// loaded, the patterns on that side are left unresolved.
Mapping check(const SyntaxTree& tree, std::optional<schema::DocumentType> source,
              std::optional<schema::DocumentType> target, Diagnostics& diagnostics);

} // namespace espalier::language
