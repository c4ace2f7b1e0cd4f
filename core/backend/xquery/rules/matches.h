#pragma once

#include "backend/xquery/rules/firings.h"

namespace espalier::backend::xq {

/// The matches of one scope's pattern that pass its filters. The script gets the indexes that its joins need.
Firings matchesOf(ir::ScopeId scope, const Terms& outer, Exactness exactness);

} // namespace espalier::backend::xq
