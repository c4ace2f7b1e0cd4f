#pragma once

#include "diagram/skeleton.h"

namespace espalier::diagram {

/// Makes a layout that runs left or right read like an outline. Graphviz centres each box in its rank, and lets the
/// links of a wide fan wander. Here the boxes of a rank start at one line, and the only link to a box takes the
/// direct way, if that is free, with its label next to the box.
void tidyColumns(Skeleton& skeleton);

} // namespace espalier::diagram
