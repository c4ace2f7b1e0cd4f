#pragma once

#include "schema/schema.h"

namespace espalier::schema {

/// The type as it applies to a document without a DOCTYPE, as every result is: there an ENTITY can only name one of the
/// schema's own unparsed entities. Any other type, and null, stay as they are.
SimpleTypePtr withEntitiesOf(const Schema& schema, const SimpleTypePtr& type);

} // namespace espalier::schema
