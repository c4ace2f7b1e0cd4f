#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace espalier::authoring {

enum class Side { Source, Target };

/// A node of a schema's unfolded tree: "/library/book/@title". A step has a prefix only where a sibling has the same
/// local name. The empty path is the document, above the root.
using NodePath = std::string;

NodePath parentOf(const NodePath& path);
/// "@title" of "/library/book/@title".
std::string lastStepOf(const NodePath& path);
std::vector<std::string> stepsOf(const NodePath& path);
/// Whether `path` is `ancestor` or lies under it.
bool isWithin(const NodePath& path, const NodePath& ancestor);
NodePath commonAncestorOf(NodePath first, const NodePath& second);

} // namespace espalier::authoring
