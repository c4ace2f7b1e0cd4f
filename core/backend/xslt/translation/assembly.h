#pragma once

#include "backend/xslt/translation/sheet.h"

namespace espalier::backend::xslt {

/// The stylesheet that does what the query does, with only the declarations that it calls. Nothing if a prefix of the
/// query would be taken for XSLT's own.
std::optional<std::string> stylesheetFor(std::string_view query, const Sheet& sheet);

} // namespace espalier::backend::xslt
