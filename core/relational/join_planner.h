#pragma once

#include "relational/sql.h"

/// The tables of a run have no statistics, so its joins are planned here and not by SQLite.
namespace espalier::sql {

/// The name of every table's INTEGER PRIMARY KEY, if it has one. It needs no index.
inline constexpr auto keyColumn = "node";
/// The name of the column that refers to the node above.
inline constexpr auto parentColumn = "parent";

/// Reorders inner joins so that each table is reached by the most selective equality that is at hand.
void orderJoins(Select& query);

/// For a DISTINCT query of inner joins, in which a table stands after those above it. A table that no output reads and
/// that hangs on just one other becomes an EXISTS, so that it multiplies no rows.
void testUnreadTables(Select& query);

/// The indexes that let each table be probed from those before it, in subqueries too.
std::vector<CreateIndex> indexesFor(const Statement& statement);

/// Longer joins must be staged.
inline constexpr std::ptrdiff_t longestJoin = 48;

/// SQLite joins at most 64 tables. This moves the leading ones of a longer join into work tables whose names start
/// with `stem`, and returns the statements that fill them.
std::vector<Statement> stageLongJoin(Select& query, const std::string& stem);

} // namespace espalier::sql
