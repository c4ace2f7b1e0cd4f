#pragma once

#include <libxml/tree.h>
#include <string>

namespace espalier::xml {

/// The DOCTYPE with the declarations of its internal subset, those that parameter entities brought in included.
std::string doctypeText(const xmlDtd& doctype);

} // namespace espalier::xml
