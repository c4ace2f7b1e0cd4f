#pragma once

#include "diagram/layout.h"

namespace espalier::diagram {

/// An edge at a row starts or ends at the row's node.
std::string toDot(const Diagram& diagram);
/// A picture on white paper: `toSvg(layOut(diagram))`.
std::string toSvg(const Layout& layout);

} // namespace espalier::diagram
