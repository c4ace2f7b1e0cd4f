#pragma once

#include "ir/program.h"

namespace espalier::synthesis {

/// What the rules read, with their loops and paths, as one pattern of the paper for each. They make nothing, and leave
/// out what such a pattern cannot say. That is enough to look for sources on which the real rules are then tried.
///
/// In:   from /library/book as $b  to …[title = ($b/@title), for $a in $b/author return name = ($a/name)]
/// Out:  from /library/book[@title = $1, author?/name = $2]
ir::Program flatSourcesOf(const ir::Program& mapping);

} // namespace espalier::synthesis
