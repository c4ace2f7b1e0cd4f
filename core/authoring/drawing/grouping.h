#pragma once

#include "authoring/draft/draft.h"

namespace espalier::authoring {

/// Gives each rule that makes part of these records what merges the parts: the fields of their key, or else the
/// identity of the source nodes that they stand for. Records that have none yet get one only with `mayAddIdentity`.
void keepTogether(Draft& draft, const NodePath& record, bool mayAddIdentity);

} // namespace espalier::authoring
