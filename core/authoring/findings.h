#pragma once

#include "authoring/model/change.h"
#include "authoring/model/finding_side.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// The node of a schema's tree that a finding is about. There is none for a computed value, or for what only a wildcard
/// admits.
std::optional<std::pair<Side, NodePath>> nodeOf(const CheckedProject& project, const Finding& finding);

/// Writes an `allow` line for each finding, with its path.
Change allow(const CheckedProject& project, const std::vector<Finding>& findings);

/// The `instead of` statement that drops what a copy has no place for, if the problem's remedy offers one.
std::optional<std::string> droppingLine(const Diagnostic& problem);
Change addException(const CheckedProject& project, const std::string& line);

} // namespace espalier::authoring
