#pragma once

#include "authoring/model/outline.h"

namespace espalier::authoring {

/// An xs:key, xs:unique, xs:keyref or ID attribute, as it applies to the elements at one path.
struct DeclaredKey {
    xml::Name name;
    xml::Name referredKey; ///< Set for a reference.
    std::vector<NodePath> fields;

    [[nodiscard]] bool isReference() const { return !referredKey.local.empty(); }
};

/// Those whose fields each stand for one node of the outline.
std::vector<DeclaredKey> declaredKeysOf(const Outline& outline, const NodePath& record);

/// The pairs of fields that a key reference makes equal, with those of `first` first, for each reference either way.
std::vector<std::vector<std::pair<NodePath, NodePath>>> referencesBetween(const Outline& outline, const NodePath& first,
                                                                          const NodePath& second);

} // namespace espalier::authoring
