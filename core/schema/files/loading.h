#pragma once

#include "base/monitor.h"
#include "schema/schema.h"

namespace espalier::schema {

/// Reads a .dtd, an .xsd or the types of a .wsdl. For an .xml file the schema is its DOCTYPE, else an inferred one. Any
/// of them may be gzipped, and a file with another extension is taken for what its content looks like.
Schema loadSchema(const std::filesystem::path& path, const Monitor& monitor, const xml::ReadOptions& options = {});

/// The document's DOCTYPE, else what its xsi:schemaLocation names, else an inferred schema; with `declaredRoot` set.
/// The document is read more than once, so a pipe needs a Spool.
Schema schemaOfDocument(const std::filesystem::path& document, const Monitor& monitor,
                        const xml::ReadOptions& options = {});

} // namespace espalier::schema
