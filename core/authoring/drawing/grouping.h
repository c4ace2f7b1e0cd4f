#pragma once

#include "authoring/draft/draft.h"

namespace espalier::authoring {

/// Gives each rule that makes part of these records the fields of their key. With `mayAddKey`, records that nest and
/// have no key get an automatic one.
void keepTogether(Draft& draft, const NodePath& record, bool mayAddKey);

} // namespace espalier::authoring
