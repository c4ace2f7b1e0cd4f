#pragma once

#include "schema/xsd/documents.h"

namespace espalier::schema::xsd {

/// Where several files make the same global declaration, as the copies of one imported schema do, leaves only the
/// first. Documentation, prefixes and layout do not count. Throws a Failure for two of one name that differ.
void dropCopies(Documents& documents);

} // namespace espalier::schema::xsd
