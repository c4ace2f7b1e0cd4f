#pragma once

#include "authoring/model/node_path.h"
#include "base/finding.h"

namespace espalier::authoring {

/// The tree that the paths of such findings are in.
inline Side sideOf(Finding::Kind kind)
{
    return kind == Finding::Kind::Placeholder || kind == Finding::Kind::Invented ? Side::Target : Side::Source;
}

} // namespace espalier::authoring
