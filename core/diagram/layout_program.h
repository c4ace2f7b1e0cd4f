#pragma once

#include "diagram/skeleton.h"

namespace espalier::diagram {

/// Runs espalier-layout, which moves the boxes and labels, and gives the links their curves. Throws a Failure if that
/// program is missing or fails. A request to stop kills it.
void arrange(std::vector<Skeleton>& skeletons, const std::stop_token& stop);

} // namespace espalier::diagram
