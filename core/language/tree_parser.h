#pragma once

#include "language/token_cursor.h"

namespace espalier::language {

/// What follows `build`: one element, with its forest.
BuildItem parseTree(TokenCursor& cursor);

} // namespace espalier::language
