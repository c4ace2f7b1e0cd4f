#pragma once

#include "authoring/draft/draft.h"
#include "authoring/model/connection.h"

namespace espalier::authoring {

/// What the rules say with constructs that no gesture writes. It is read from the checked program, in which templates
/// and functions are written out, and each variable knows its step.
///
/// In:   for $o in $shop/order return sale[amount = ($o/total)]
/// Out:  a Record from order to sale, and a Value from order/total to sale/amount
struct Tracing {
    /// A target node that such a construct makes.
    struct Made {
        bool hasValue = false;
        bool repeats = false;
        bool isCopy = false; ///< Then all under it is made too.
        int line = 0;
    };

    std::vector<Connection> connections;
    std::map<NodePath, Made> made;

    /// The copy that the node is in. Null if there is none.
    [[nodiscard]] const Made* copyAround(const NodePath& target) const;
};

/// Inside copies, each `instead of` has lines at the places where it may apply, the shallowest first.
enum class Reach { UpToCopies, InsideCopies };

/// A real schema has exponentially many such places, so beyond the first few it goes only into the `unfolded` sources.
Tracing trace(const Draft& draft, Reach reach = Reach::UpToCopies, const std::set<NodePath>& unfolded = {});

/// The line of a construct that gives the target its value or makes its record, unless a rule also does so as drawn.
std::optional<int> lineThatMakes(Draft& draft, const Tracing& tracing, const NodePath& target);
/// Refuses if there is such a line, as a new rule beside it would make other records. An empty rule takes any gesture.
void refuseIfWritten(Draft& draft, const NodePath& target, std::string_view selected);
/// For a node that no drawn step has: refuses if a construct reads or makes it, or something under it.
void refuseIfTraced(const Draft& draft, Side side, const NodePath& node);
[[noreturn]] void refuseAsWritten(const NodePath& node, int line);

} // namespace espalier::authoring
