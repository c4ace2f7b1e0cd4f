#pragma once

#include "backend/xquery/script/places.h"
#include "backend/xquery/script/record.h"
#include "xquery/library.h"

#include <functional>

namespace espalier::backend::xq {

/// The number by which local:takes() knows the type.
using TypeNumber = std::function<std::size_t(const schema::SimpleTypePtr&)>;

/// Adds what library/models.xq needs to know of a place whose content is not plain: its `types`, and what each child
/// `implies`. This enables the lines of the library that read them.
void describeModels(const Places& places, PlaceId place, Record& description, xquery::Library& library,
                    const TypeNumber& numberOf);

} // namespace espalier::backend::xq
