#pragma once

#include "schema/simple_type.h"

namespace espalier::schema {

/// The local names of the simple types that XSD 1.0 has built in.
const std::vector<std::string>& builtinTypeNames();
/// Whether it is one of them, or anyType.
bool isBuiltinType(std::string_view local);
/// Null if there is no simple type of this name.
SimpleTypePtr builtinType(std::string_view local);

} // namespace espalier::schema
