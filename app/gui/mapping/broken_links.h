#pragma once

#include "authoring/model/connection.h"
#include "authoring/repair/broken_lines.h"
#include "gui/mapping/schema_side.h"

namespace espalier::gui {

/// What the trees are to show of it: the ends that are left, and the node that lacks the other.
authoring::Connection connectionFor(const authoring::BrokenLine& line);

/// A red stub at each end that is left, and a label on the node that lacks the other.
widgets::Link linkFor(const authoring::BrokenLine& line, const SchemaSide& source, const SchemaSide& target);

} // namespace espalier::gui
