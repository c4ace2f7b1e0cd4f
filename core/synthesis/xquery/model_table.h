#pragma once

#include "synthesis/xquery/places.h"
#include "synthesis/xquery/record.h"

namespace espalier::synthesis::xq {

/// Adds what library/models.xq needs to know of a place whose content is not plain: its `types`, and what each child
/// `implies`.
void describeModels(const Places& places, PlaceId place, Record& description);

} // namespace espalier::synthesis::xq
