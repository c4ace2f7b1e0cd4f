#pragma once

#include "synthesis/search.h"

namespace espalier::synthesis {

/// An XQuery main module that tries the mapping's kinds in turn, finds the constants of one with the method, and
/// builds a solution from it. It takes no account of keys. `flexibility` is needed for Method::SourceKinds only.
std::string queryByKinds(const language::Mapping& mapping, Method method, const Flexibility& flexibility,
                         const Monitor& monitor);

} // namespace espalier::synthesis
