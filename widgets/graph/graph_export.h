#pragma once

#include "diagram/layout.h"

#include <filesystem>

namespace espalier::widgets {

/// Writes the picture on white paper, as the extension says: .svg, .png or .pdf. Throws a Failure.
void exportPicture(const diagram::Layout& layout, const std::filesystem::path& file);

} // namespace espalier::widgets
