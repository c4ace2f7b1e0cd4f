#pragma once

#include "authoring/model/connection.h"
#include "authoring/samples.h"

namespace espalier::authoring {

/// The paths that the sample has, in the order in which it first has them.
std::vector<NodePath> pathsOf(const Samples& samples);

/// The paths at which the sample has a value that no connection reads. A copy reads all that is under its source.
std::vector<NodePath> unreadOf(const Samples& samples, const std::vector<Connection>& connections);

/// For each node with some of the paths below it, how many.
std::unordered_map<NodePath, std::size_t> countsBelow(const std::vector<NodePath>& paths);

} // namespace espalier::authoring
