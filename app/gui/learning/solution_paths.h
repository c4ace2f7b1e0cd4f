#pragma once

#include "authoring/model/node_path.h"
#include "project/session.h"

namespace espalier::gui {

/// The node of the target's tree that a node of a solution stands at, by local names.
authoring::NodePath schemaPathOf(const Solution& solution, std::size_t node);

} // namespace espalier::gui
