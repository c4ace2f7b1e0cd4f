#pragma once

#include "synthesis/account.h"
#include "synthesis/source_kinds.h"
#include "synthesis/wording.h"

namespace espalier::synthesis {

/// `locate` is asked only about an attempt that was tried.
KindAccount portray(const Problem& problem, const Attempt& attempt, const Locate& locate);
std::vector<KindAccount> portray(const SourceKinds& source);

} // namespace espalier::synthesis
