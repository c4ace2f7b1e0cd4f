#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

namespace espalier::authoring {

/// A step that names a node which its schema does not have, or no longer has.
struct BrokenLine {
    Side side = Side::Source;
    NodePath holder;     ///< Where the node would be.
    std::string missing; ///< Its name, with any @.
    std::vector<NodePath> otherEnds;
    std::string rule; ///< Empty outside of rules and their templates.
    Range name;       ///< In the text.
};

/// In the order of the text. It costs nothing for a project without such errors.
std::vector<BrokenLine> brokenLinesOf(const CheckedProject& project);

/// Takes out the broken step whose name starts at `offset`, what it fed, and what was read only for it. It refuses
/// where that would change what the rest of the rule means, as for one side of a join.
Change removeBrokenLine(const CheckedProject& project, std::size_t offset);

} // namespace espalier::authoring
