#pragma once

#include "project/tables.h"
#include "schema/shape.h"

namespace espalier::detail {

/// Throws a Failure if that side's schema is not loaded.
const schema::DocumentType& typeOfSide(const Project& project, TableSide side);

} // namespace espalier::detail
