#pragma once

#include "schema/validator.h"

namespace espalier::query {

/// Reads the documents, and gives a schema that also declares the elements and attributes that its wildcards let into
/// them. To take all that a wildcard could admit would make most names ambiguous, and would miss what has no
/// declaration. Declarations keep their numbers, and the new ones follow.
schema::DocumentType withAdmittedNodes(const schema::DocumentType& type,
                                       const std::vector<std::filesystem::path>& documents,
                                       const schema::ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::query
