#pragma once

#include "exchange/sql/procedure.h"
#include "exchange/target/target_tree.h"

namespace espalier::exchange {

/// A tree of nodes to add below an existing node, once for each row of a table.
struct Fragment {
    struct Step {
        std::optional<std::size_t> parent; ///< An earlier step, or else the anchor.
        PlaceId place = 0;                 ///< A step can also be its parent again, or the anchor.
        Id number = 0;
        std::optional<sql::Expr> value;
        sql::Exprs guards;                 ///< Unless they hold, it is left out with all below it.
        std::size_t emit = 0;              ///< Of a rule: the one that it is for.
        std::optional<sql::Expr> orderKey; ///< In place of that of the fragment.
    };

    sql::Source table;
    PlaceId anchor = TargetTree::root;
    sql::Expr anchorRow;
    sql::Expr orderKey; ///< Of a row. Each step's id is this plus its number.
    CauseId cause = 0;
    std::vector<Step> steps;
    std::optional<std::size_t> rule; ///< If a rule makes it, and no constraint.
    sql::Exprs guards;               ///< Unless they hold for a row, its anchor is not there.

    [[nodiscard]] sql::Expr idOf(const Step& step) const
    {
        return sql::plus(step.orderKey.value_or(orderKey), step.number);
    }
    /// Adds steps for the path from the anchor to the place, as far as they are new, and returns the last.
    Step& reach(const TargetTree& tree, PlaceId place);
};

/// The value of a node that nothing gives one, if it needs one: the fixed value, or else this null.
std::optional<sql::Expr> blankValue(const Place& place, sql::Expr null);

} // namespace espalier::exchange
