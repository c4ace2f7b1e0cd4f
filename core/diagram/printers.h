#pragma once

#include "diagram/layout.h"

#include <cstdint>

namespace espalier::diagram {

/// An edge at a row starts or ends at the row's node.
std::string toDot(const Diagram& diagram);
/// A picture on white paper: `toSvg(layOut(diagram))`.
std::string toSvg(const Layout& layout);

/// The tone's colour on white paper, as 0xRRGGBB.
std::uint32_t inkOnPaper(Tone tone);

} // namespace espalier::diagram
