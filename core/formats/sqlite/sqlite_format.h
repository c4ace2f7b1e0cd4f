#pragma once

#include "formats/format.h"

namespace espalier::formats {

/// The file is only read.
schema::Schema schemaOfDatabase(const std::filesystem::path& file, const Settings& settings, const Monitor& monitor);

} // namespace espalier::formats
