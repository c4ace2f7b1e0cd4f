#pragma once

#include "learn/model/definitions.h"
#include "learn/structure/item.h"

namespace espalier::learn {

/// The item that makes each document of `target` from its counterpart in `source`, whose root `variable` holds.
/// It goes down the target: a list gets the loop that explains it best, and a value the simplest expression.
Item learnItem(const Corpus& source, const Corpus& target, const std::string& variable, Definitions& definitions,
               const Monitor& monitor);

} // namespace espalier::learn
