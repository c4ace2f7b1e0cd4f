#pragma once

#include "schema/xsd/documents.h"

/// Xerces misreads a few constructs. They are respelled for it, and the converter reads the respellings back.
namespace espalier::schema::xsd {

/// The one namespace of a wildcard that allows none.
inline constexpr std::string_view noNamespaceAtAll = "urn:espalier:nothing";

/// | Xerces                                                      | gets                               |
/// |-------------------------------------------------------------|------------------------------------|
/// | keeps only the first local declaration of a name in a type  | names that marks tell apart        |
/// | reads counts as an int                                      | `unbounded` for a larger one       |
/// | takes namespace="" for ##any, and drops an empty choice     | a wildcard for `noNamespaceAtAll`  |
/// | heeds use="prohibited" outside a restriction                | no such attribute                  |
/// | refuses to list notations that are in a namespace           | QName, which has the same values   |
void correctForXerces(Documents& documents);

/// A name or a message without the marks that were put on names.
std::string unmarked(std::string text);

} // namespace espalier::schema::xsd
