#pragma once

#include "schema/schema.h"

namespace espalier::schema {

/// What xsi:type can name for the element, although its type lists no derived types: a simple type, or
/// for anyType any type at all. It goes by the local name.
std::optional<xml::Name> unlistedType(const Schema& schema, const Element& declared, std::string_view local);
/// The namespaces that those can be in.
std::vector<std::string> unlistedTypeNamespaces(const Schema& schema, const Element& declared);

} // namespace espalier::schema
