#pragma once

#include "schema/files/inference.h"

namespace espalier::schema {

/// The schema as one file, which allows every document that the schema allows.
///
/// An XSD file declares one namespace, that of the root, so what is in others becomes a wildcard. A DTD loses types,
/// exact counts and keys. Throws a Failure where no such file exists: for roots in several namespaces, or for a DTD in
/// which one name would need two declarations.
std::string writeSchema(const Schema& schema, Dialect dialect);

} // namespace espalier::schema
