#pragma once

#include "functions/catalogue.h"
#include "relational/engine.h"

/// The catalogue of functions and the rules of comparison, in SQL. They take text, and give NULL for a NULL.
namespace espalier::exchange {

void defineLanguageFunctions(sql::Engine& database);

/// A call of a Strict function. A Boolean result is 0 or 1.
sql::Expr callOf(const functions::Function& function, sql::Exprs arguments);
/// The canonical spelling in the type, or NULL for a text that is no such value. A labelled null stays as it is.
sql::Expr canonicalOf(functions::Type type, sql::Expr value);
/// What ORDER BY must sort to put the values in order.
sql::Expr sortKeyOf(functions::Type type, sql::Expr value);
/// For <, <=, > and >=. The sides need not be canonical.
sql::Expr isInOrder(functions::Type type, sql::Expr left, std::string sign, sql::Expr right);

/// The tokens of a value as rows, with the columns `key` and `value`. A null has none.
sql::Source tokensOf(sql::Expr value, std::string alias);
sql::Expr hasToken(sql::Expr value, sql::Expr token);

} // namespace espalier::exchange
