#pragma once

#include "authoring/model/connection.h"
#include "authoring/model/outline.h"

namespace espalier::authoring {

/// A source node that a copy has no place for. To rename or move it, connect it to its place, which writes `instead
/// of`.
struct Misfit {
    NodePath source;
    NodePath parent; ///< The target element that the copy would put it in.

    bool operator==(const Misfit&) const = default;
};

/// One for each pair of types, at the first path that has it.
std::vector<Misfit> misfitsOf(const CheckedProject& project);

struct Places {
    std::vector<NodePath> paths; ///< The likeliest first.
    bool isFirstLikely = false;  ///< Whether it has much in common with the misfit.
};

/// The nodes under its parent that the copy does not fill, and that could take it.
Places placesFor(const CheckedProject& project, const Misfit& misfit);

/// Renames or moves the node, wherever an element of its parent's name has it.
Change placeMisfit(const CheckedProject& project, const NodePath& source, const NodePath& place);
/// Makes copies leave the node out, in the same places.
Change leaveOut(const CheckedProject& project, const NodePath& source);
/// Whether a copy takes the node's parent, or an element above it.
bool isInCopy(const std::vector<Connection>& connections, const NodePath& source);

} // namespace espalier::authoring
