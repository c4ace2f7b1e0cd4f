#pragma once

#include <string_view>

namespace espalier::schema {

/// The namespace of a name that is made up for a wildcard. It stands for all those that no wildcard lists.
inline constexpr std::string_view unlistedNamespace = "urn:espalier:any";

} // namespace espalier::schema
