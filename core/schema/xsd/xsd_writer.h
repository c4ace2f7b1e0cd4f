#pragma once

#include "schema/schema.h"

namespace espalier::schema::xsd {

/// See writeSchema().
std::string writeXsd(const Schema& schema);

} // namespace espalier::schema::xsd
