#pragma once

#include "relational/database.h"

namespace espalier::exchange {

/// Gives SQL the language's functions and decimal arithmetic, as espalier_upper_case() and so on. They take and return
/// text, and give NULL for a NULL.
void defineLanguageFunctions(sql::Engine& database);

/// The tokens of a value as rows, with the columns `key` and `value`. A null has none.
sql::Source tokensOf(sql::Expr value, std::string alias);
sql::Expr hasToken(sql::Expr value, sql::Expr token);

} // namespace espalier::exchange
