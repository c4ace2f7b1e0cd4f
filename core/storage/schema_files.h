#pragma once

#include "schema/schema.h"
#include "storage/stored_file.h"

/// The schema inside a stored file.
namespace espalier::storage {

/// Stores the schema's files byte for byte, and where each reference in them led. A schema that came from a sample, as
/// its DOCTYPE or by inference, is written out.
void storeSchema(const schema::Schema& schema, bool isFromSample, sql::Database& database);

/// Stores the schema that another file has, as it has it.
void copyStoredSchema(StoredFile& original, sql::Database& database);

/// Reads it back, and no other file. Null for an inferred one, which is only a guess, and after a warning for one that
/// cannot be read.
schema::SchemaPtr storedSchema(StoredFile& file, const Monitor& monitor);

} // namespace espalier::storage
