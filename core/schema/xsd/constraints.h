#pragma once

#include "schema/schema.h"
#include "schema/xsd/tree.h"

namespace espalier::schema::xsd {

/// Gives the element the identity constraints and value dependencies of its declaration.
void readConstraints(const Node& declaration, const Document& document, Element& element);

/// Throws a Failure for two constraints of one name, or a reference with more or fewer fields than its key.
void checkConstraints(const Schema& schema);

} // namespace espalier::schema::xsd
