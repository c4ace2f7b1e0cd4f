#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xquery/script/record.h"

namespace espalier::backend::xq {

/// Adds what library/models.xq needs to know of a place whose content is not plain: its `types`, and what each child
/// `implies`.
void describeModels(const Places& places, PlaceId place, Record& description);

} // namespace espalier::backend::xq
