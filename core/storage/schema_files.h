#pragma once

#include "schema/schema.h"
#include "storage/stored_file.h"

namespace espalier::storage {

inline constexpr std::string_view inferredSchemaName = "inferred.xsd";

/// The schema's files, byte for byte. One that came from a sample, as its DOCTYPE or by inference, is written out.
std::vector<SchemaFile> filesToStore(const schema::Schema& schema, bool isFromSample);

} // namespace espalier::storage
