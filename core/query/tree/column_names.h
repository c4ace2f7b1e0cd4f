#pragma once

#include "query/tree/schema_tree.h"

/// Columns are named by the end of their path: "name", "ra/name", "country/@area", or as in XPath: "/site/people",
/// "//title".
namespace espalier::query {

using NodeFilter = std::function<bool(NodeId)>;

/// A message lists a dozen candidates, and one more tells that there are others.
inline constexpr std::size_t mostCandidates = 13;

/// The nodes within `top` that the name fits and the filter accepts, the highest first. Elements hide attributes of
/// their name, and a head hides its repeats. Only the parts of the tree that lead to a match are unfolded.
std::vector<NodeId> nodesCalled(const SchemaTree& tree, std::string_view name, NodeId top = SchemaTree::root,
                                const NodeFilter& accepts = {}, std::size_t most = mostCandidates);

/// Whether the name, which fits the node, means only those of its elements that recursion has not led to.
bool isAnchored(const SchemaTree& tree, std::string_view name, NodeId node);

/// The whole path, as a name for all the node's elements. In recursion it starts with "./", which anchors nothing.
std::string fullName(const SchemaTree& tree, NodeId node);

/// The shortest name that fits this node alone.
std::string shortestName(const SchemaTree& tree, NodeId node);

/// What to offer to a user: the shortest name, or the whole path in a tree so vast that no other is quickly proved
/// unique.
std::string handyName(const SchemaTree& tree, NodeId node);

/// Every name of an element or attribute that a document can have, without an @.
std::vector<std::string> allLabels(const SchemaTree& tree);

/// Up to `most` elements and attributes within `top`, in the tree's order. If there are more, the deepest are left out.
std::vector<NodeId> nodesWithin(const SchemaTree& tree, NodeId top, std::size_t most);

} // namespace espalier::query
