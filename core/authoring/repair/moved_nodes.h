#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// Follows the move of sibling `nodes` to another parent, in the rules, templates, keys and queries. Call it on the
/// project as it was before the schema changed. Moving `name` into `person` turns
///
///     to /list/row[name = $n, person[age = $a]]    into    to /list/row[person[age = $a, name = $n]]
///
/// A step that cannot follow, as when it would leave the loop that feeds it, stays, and the hint names its line.
Change followMove(const CheckedProject& project, Side side, const std::vector<NodePath>& nodes, const NodePath& parent);

} // namespace espalier::authoring
