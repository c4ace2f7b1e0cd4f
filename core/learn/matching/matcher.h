#pragma once

#include "ir/bind/checked_project.h"
#include "learn/model/suggestion.h"

namespace espalier::learn {

/// Matches the two schemas, which must be loaded, from the top down. Inside a pair of elements, equal names go first,
/// records go before fields, and each source is used once. What lies in a record is matched only inside its pair.
Suggestions matchSchemas(const CheckedProject& project, const authoring::NodePath& underSource,
                         const authoring::NodePath& underTarget, const Monitor& monitor);

} // namespace espalier::learn
