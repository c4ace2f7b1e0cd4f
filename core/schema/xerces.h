#pragma once

#include <string>
#include <string_view>

/// Glue for the few files that call Xerces.
namespace espalier::schema {

/// Starts the library once, with no means to reach a network.
void initialiseXerces();

/// Null is the empty text.
std::string toUtf8(const char16_t* text);
std::u16string toUtf16(std::string_view text);

} // namespace espalier::schema
