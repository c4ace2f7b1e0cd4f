#pragma once

#include "base/monitor.h"
#include "schema/schema.h"

namespace espalier::schema {

enum class Dialect { Xsd, Dtd };

/// A schema that each sample is valid against, from one streaming pass. It says no more than the dialect can.
Schema inferSchema(const std::vector<std::filesystem::path>& samples, Dialect dialect, const Monitor& monitor,
                   const xml::ReadOptions& options = {});

} // namespace espalier::schema
