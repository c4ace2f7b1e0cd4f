#pragma once

#include "query/front/query.h"
#include "query/plan/marked_text.h"

namespace espalier::query {

/// A column that a join binds, by a path from the variable above it.
struct Variable {
    /// Which elements of a head a first variable ranges over.
    enum class Depth { Any, Outermost, Nested };

    ColumnId column = 0;
    std::optional<ColumnId> from; ///< The first of a scope has none, and ranges over all nodes of its column.
    bool isRequired = false;      ///< Whether a row is of no use where it is NULL.
    Depth depth = Depth::Any;
};

/// A conjunctive query with optional atoms: part of the tableaux, cut down to a few columns. Its variables are those
/// columns and their lowest common ancestors. Any other column is NULL in it.
struct Join {
    std::vector<Variable>
        variables;        ///< Scope by scope, each in the tree's order. Rows stand as nested loops give them.
    ColumnSet shown;      ///< A row needs one of these. Empty if the required variables see to that.
    ColumnSet leftJoined; ///< The columns that the query's left joins add.

    [[nodiscard]] const Variable* find(ColumnId column) const;
    [[nodiscard]] bool binds(ColumnId column) const { return find(column) || leftJoined.contains(column); }
};

/// What both translations start from. The rows that the blocks group are those of all the joins, one after the other.
///
/// There are several joins where recursion adds rows that have nothing above the nested element, and where separate
/// aggregates or elements would only multiply each other's rows.
struct Plan {
    Query query;
    std::vector<Join> joins;
    /// For each left join, the rows of its table, in the columns that are `shown`.
    std::vector<Plan> leftTables;
    bool rowsAreGroups = false; ///< Whether each row is a group of its own, so that nothing needs grouping.

    Plan(Query checked, const Span& where);

    /// The columns that the blocks read.
    [[nodiscard]] ColumnSet rowColumns() const;
    /// The nodes on the way to a variable from the one above, or from the root, with its own at the end. There are none
    /// for the file, or for a second variable at one node.
    [[nodiscard]] std::vector<NodeId> pathOf(const Variable& variable) const;

private:
    /// Returns the columns that each row needs for them.
    ColumnSet planLeftJoins(const Span& where);
    void addJoins(const ColumnSet& branch, const Span& where);
};

/// Makes a block group by value and not by spelling. A key is then shown as its group's first member spells it.
/// `keys` are all its keys, as they were written.
void groupByValue(Block& block, const Terms& keys);

} // namespace espalier::query
