#pragma once

#include "schema/xsd/documents.h"

namespace espalier::schema::xsd {

/// Leaves the documents with no reference that cannot be resolved. What was never declared becomes a wildcard, with a
/// warning; imports that were forgotten and the xml: attributes are supplied.
/// Refuses a schema whose groups would unfold beyond the stated limit.
void mendReferences(Documents& documents, const Monitor& monitor);

} // namespace espalier::schema::xsd
