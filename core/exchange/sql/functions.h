#pragma once

#include "functions/catalogue.h"
#include "relational/engine.h"

/// The catalogue of functions and the rules of comparison, in SQL. They take text, and give NULL for a NULL.
namespace espalier::exchange {

/// `onFailure` is called whenever one has no result although its arguments are present.
void defineLanguageFunctions(sql::Engine& database, const std::function<void()>& onFailure = {});

/// The value of each `param` by its name, and under the empty name the time of the run.
using Parameters = std::map<std::string, std::string, std::less<>>;
void defineParameters(sql::Engine& database, Parameters values);
sql::Expr parameterCalled(std::string name);

/// A call of a Strict function. A Boolean result is 0 or 1. A node is an integer, and in a sequence its numeral.
sql::Expr callOf(const functions::Function& function, sql::Exprs arguments, bool givesNode = false);
/// The same labelled null for the same arguments, of which there may be any number. It is NULL if one of them is.
sql::Expr inventedFor(sql::Exprs arguments);

/// The members of a sequence as rows, with the columns `key` and `value`.
sql::Source membersOf(sql::Expr sequence, bool areNodes, std::string alias);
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
