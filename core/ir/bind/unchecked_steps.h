#pragma once

#include "ir/bind/problems.h"
#include "ir/tree.h"
#include "schema/shape.h"

namespace espalier::ir {

/// Reports each step of a `to` that makes what a missing part of the target schema leaves unchecked.
void reportUncheckedSteps(const Pattern& to, const schema::DocumentType& target, Problems& problems);

} // namespace espalier::ir
