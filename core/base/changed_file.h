#pragma once

#include "base/diagnostic.h"

namespace espalier {

/// For two readings of one document that do not agree.
inline Failure changedWhileRead(const Span& where)
{
    return Failure(error("changed", where, text("the document changed while it was being read"), text("run again")));
}

} // namespace espalier
