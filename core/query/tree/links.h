#pragma once

#include "query/tree/schema_tree.h"

namespace espalier::query {

/// How an IDREF(S) or a keyref picks its elements: the values of each pair of fields are equal.
struct Link {
    struct Fields {
        NodeId reference = 0;
        NodeId key = 0;
    };

    std::vector<Fields> fields;
    bool isList = false; ///< Whether each token of the one field is a reference.
    /// The element that declares a keyref, where a document can have several. Both ends are within the same one.
    std::optional<NodeId> scope;
};

/// Whether the node is of type IDREF(S), or is a keyref's field, or an element that a keyref selects.
bool isReference(const SchemaTree& tree, NodeId node);

std::optional<Link> linkBetween(const SchemaTree& tree, NodeId reference, NodeId element);

} // namespace espalier::query
