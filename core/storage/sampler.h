#pragma once

#include "schema/validator.h"
#include "storage/shredder.h"

namespace espalier::storage {

/// Shreds a sample of a document: under each element the first `siblings` children of each name, and nothing past the
/// first two million elements. Returns whether anything was left out.
bool shredSample(const std::filesystem::path& document, const schema::DocumentType& type, Shredder& shredder,
                 std::size_t siblings, const schema::ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::storage
