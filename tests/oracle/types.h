#pragma once

#include "oracle/number.h"
#include "oracle/tree.h"

namespace espalier::oracle {

/// Those from Integer on exist only in XSD.
enum class Type { String, Token, Tokens, Enumeration, Id, IdRef, IdRefs, Integer, Decimal, Boolean, Date, Code };

/// How values compare. A DTD's values and computed texts are untyped; String is for the XSD types that hold text.
enum class Domain { Untyped, String, Number, Boolean, Date };

/// For a value without whitespace around it.
bool accepts(Type type, const std::string& value);
bool isList(Type type);
Domain domainOf(Type type, bool isXsd);

/// Whether one value of the domain has several spellings.
inline bool hasSpellings(Domain domain)
{
    return domain >= Domain::Number;
}

/// Where the text stands among numbers, truth values or times. Nothing if it is not of the domain.
std::optional<Number> magnitudeOf(Domain domain, const std::string& text);
/// The same for all spellings of a value.
Value canonical(Domain domain, const Value& value);

} // namespace espalier::oracle
