#pragma once

#include "formats/format.h"

namespace espalier::formats {

/// Whether the name ends in .schema.json, or the file names a draft of JSON Schema as its own.
bool isJsonSchema(const std::filesystem::path& file);

/// From one JSON Schema, or else from samples.
schema::Schema schemaOfJson(const std::vector<std::filesystem::path>& files, const Settings& settings,
                            const Monitor& monitor);

} // namespace espalier::formats
