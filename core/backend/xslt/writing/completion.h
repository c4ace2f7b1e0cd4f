#pragma once

#include "backend/xslt/writing/sheet_writer.h"

namespace espalier::backend::xslt {

/// In:   a draft order[item, @no], and the model (date, item*)
/// Out:  a rule for order that copies its attributes, adds a date if it has none, and then takes its items
///
/// The content of the copy that a mode makes of a draft at the place: its children in an order that the schema allows,
/// with what that requires. Throws BeyondPasses at a group that repeats in a fixed order.
SheetWriter::Treatment completionAt(PlaceId place, const std::string& mode, SheetWriter& writer);

} // namespace espalier::backend::xslt
