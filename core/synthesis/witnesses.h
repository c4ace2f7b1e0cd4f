#pragma once

#include "synthesis/source_kinds.h"

namespace espalier::synthesis {

/// Offers small valid source documents in which rules fire several times, with values that differ and that agree,
/// the smallest first, until `accepts` one. Returns that one.
std::optional<std::string> findSource(const ir::Program& mapping, const SourceKinds& kinds, Budget& budget,
                                      const std::function<bool(const std::string&)>& accepts);

} // namespace espalier::synthesis
