#pragma once

#include "project/kinds.h"
#include "synthesis/source_kinds.h"
#include "synthesis/wording.h"

namespace espalier::detail {

/// A kind in words and pictures. `locate` finds the source lines of firings, and may be empty if no search has run.
KindAccount portray(const synthesis::Problem& problem, const synthesis::Attempt& attempt,
                    const synthesis::Locate& locate);
std::vector<KindAccount> portray(const synthesis::SourceKinds& source);

} // namespace espalier::detail
