#pragma once

#include "relational/sql.h"

#include <set>

/// The functions of sql/functions.h, spelt with those that the sqlite3 shell has: SQLite's own, REGEXP and its
/// decimals.
///
/// In:   espalier_starts_with(book.title, 'A')
/// Out:  instr(book.title, 'A') = 1
namespace espalier::exchange {

/// A call stays where the shell has no equal for all arguments. Its upper() knows only ASCII, for one.
[[nodiscard]] sql::Statement withShellFunctions(sql::Statement statement);

/// The functions that the statement calls and only Espalier defines.
[[nodiscard]] std::set<std::string> privateFunctionsIn(sql::Statement statement);

} // namespace espalier::exchange
