#pragma once

#include "authoring/model/change.h"
#include "authoring/model/outline.h"

namespace espalier::authoring {

/// A plain drag of a value. If the target's type rejects the source's `samples` as they are spelt, and there is just
/// one way to read them that it takes, the line gets that conversion. Where there are several, the hint asks for a
/// choice.
Change connectConverting(const CheckedProject& project, const NodePath& source, const NodePath& target,
                         const std::vector<std::string>& samples, std::string_view rule = {});

} // namespace espalier::authoring
