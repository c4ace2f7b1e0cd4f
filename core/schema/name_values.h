#pragma once

#include "schema/schema.h"

/// The values of xs:QName and xs:NOTATION, as xml/marked_names.h has them.
namespace espalier::schema {

/// A valid value with a mark on each part that the type reads as a name. Without `namespaces` it has none.
std::string markedValue(const SimpleType& type, std::string_view value, const xml::NamespaceScope* namespaces);
std::optional<std::string> markedDefault(const Attribute& attribute);

/// As SimpleType's own, for a value that may have marks.
bool acceptsMarked(const SimpleType& type, std::string_view value);
std::string canonicalOfMarked(const SimpleType& type, std::string_view value);

} // namespace espalier::schema
