#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "base/monitor.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

struct Suggestion {
    NodePath source;
    NodePath target;
    Text reason;

    bool operator==(const Suggestion& other) const { return source == other.source && target == other.target; }
};

/// Likely connections for the targets that have none, from names, types and structure, in the target's order.
/// Paths keep the search under those nodes. Of a very large schema it sees the shallowest few thousand nodes there.
std::vector<Suggestion> suggestConnections(const CheckedProject& project, const NodePath& underSource = {},
                                           const NodePath& underTarget = {}, const Monitor& monitor = {});

/// Connects them all as one change. Its hint counts those that had to be left out.
Change acceptSuggestions(const CheckedProject& project, const std::vector<Suggestion>& suggestions,
                         std::string_view rule = {}, const Monitor& monitor = {});

} // namespace espalier::authoring
