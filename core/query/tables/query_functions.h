#pragma once

#include "relational/database.h"

namespace espalier::query {

/// Defines what the translations call, beyond the functions of the mapping language, which it defines too. Numbers are
/// exact numerals, as text.
///
///     espalier_rank(x)     text that sorts numerals by size and before all else, which goes by code points
///     espalier_unrank(r)   x again, a numeral in its shortest form
///     espalier_distinct(x) the tokens of x, each once
///     espalier_sum(list)   the sum of "node:number,node:number,…", as group_concat() makes it; espalier_avg() likewise
void defineQueryFunctions(sql::Database& database);

} // namespace espalier::query
