#pragma once

#include "base/monitor.h"
#include "schema/schema.h"

namespace espalier::schema {

/// Reads XSD 1.0 or WSDL files, the main one first, with all that they include and import. An import or a reference
/// that cannot be resolved is a warning, and anything is allowed in its place.
Schema readXsd(const std::vector<std::filesystem::path>& files, const Monitor& monitor,
               const xml::ReadOptions& options = {});

} // namespace espalier::schema
