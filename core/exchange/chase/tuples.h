#pragma once

#include "exchange/sql/procedure.h"
#include "exchange/target/target.h"

namespace espalier::exchange {

/// What the chase may do: only what holds in every solution, or also what merely gives one.
enum class Licence { Forced, Guessed };

/// The nodes of a selection with their tuples, as a join of the target's tables.
class Tuples {
public:
    /// An attribute that is absent has its fixed value and, with a guess, its default.
    Tuples(const TargetTree& tree, const Selection& selection, bool isTyped, Licence licence);

    /// The row that holds the node of a place above or below the selected one. It is joined on first use.
    sql::Source row(PlaceId place, bool isOptional = false);
    /// The id of that row, for a place at or above the selected one.
    sql::Expr rowId(PlaceId place);
    [[nodiscard]] const sql::Exprs& values() const { return m_values; }
    /// The values as they are compared.
    [[nodiscard]] const sql::Exprs& keys() const { return m_keys; }
    [[nodiscard]] sql::Select select(std::vector<sql::Output> outputs) const;

private:
    sql::Source& join(PlaceId owner);

    const TargetTree& m_tree;
    PlaceId m_top; ///< The highest owner that has been joined.
    sql::Select m_join;
    std::map<PlaceId, sql::Source> m_rows;
    sql::Exprs m_values;
    sql::Exprs m_keys;
};

/// "key1" and so on.
std::string numbered(std::string_view stem, std::size_t index);

/// Makes a table of all tuples of an identity, with the columns scope, place, holder, value1…, and key1….
/// Its `place` and `holder` are those of the first field. With `isRanked`, a column `node` counts them by holder.
sql::Source materialiseTuples(Procedure& program, const std::string& table, const TargetTree& tree,
                              const Identity& identity, Licence licence, bool isRanked = false);

/// Whether an absent attribute's default can be part of a tuple.
bool usesDefaults(const TargetTree& tree, const Identity& identity);

} // namespace espalier::exchange
