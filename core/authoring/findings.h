#pragma once

#include "authoring/model/change.h"
#include "authoring/model/finding_side.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// The node at a path as a run reports it.
std::optional<NodePath> nodeAt(const CheckedProject& project, Side side, const std::string& written);
/// The node of a schema's tree that a finding is about. There is none for a computed value, or for what only a wildcard
/// admits.
std::optional<std::pair<Side, NodePath>> nodeOf(const CheckedProject& project, const Finding& finding);

/// Writes an `allow` line for each finding, with its path.
Change allow(const CheckedProject& project, const std::vector<Finding>& findings);

/// The statement that the problem's remedy offers, if any: an `instead of` that drops what a copy has no place for, or
/// the `key` that a schema's was meant to be.
std::optional<std::string> offeredLine(const Diagnostic& problem);
Change addOfferedLine(const CheckedProject& project, const std::string& line);

} // namespace espalier::authoring
