#pragma once

#include "authoring/model/outline.h"

namespace espalier::learn {

/// Two subtrees that agree so far that a `copy` with a few exceptions maps them.
struct NearCopy {
    std::vector<std::string> exceptions; ///< `instead of` statements.
    std::size_t unplaced = 0;            ///< The source's nodes for which neither has a place. `check` lists them.
};

/// Nothing if they differ more, or are so small that a line for each field is clearer.
///
/// In:   Agent[BIC, Name, Born]  and  Agent[BICFI, Name, Born[Date]]
/// Out:  instead of //BIC = $v { BICFI = $v },  instead of //Born = $v { Born/Date = $v }
std::optional<NearCopy> findNearCopy(const authoring::Outline& sources, const authoring::OutlineNode& source,
                                     const authoring::Outline& targets, const authoring::OutlineNode& target);

} // namespace espalier::learn
