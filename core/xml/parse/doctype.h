#pragma once

#include <libxml/tree.h>
#include <string>
#include <string_view>

namespace espalier::xml {

/// The DOCTYPE with the declarations of its internal subset, those that parameter entities brought in included.
std::string doctypeText(const xmlDtd& doctype);
/// What to write between double quotes to give an entity this replacement text.
std::string escapedEntityValue(std::string_view replacement);

} // namespace espalier::xml
