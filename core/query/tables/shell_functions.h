#pragma once

#include "functions/catalogue.h"
#include "relational/sql.h"

/// The functions and comparisons of queries in the words of the sqlite3 shell, which has exact decimals and JSON.
/// Numbers are canonical texts, as they are in a run. Where the shell has no equal, these give nothing.
namespace espalier::query::shell {

using functions::Type;

/// The same text for equal values of the type `to`, or NULL for one that is none.
std::optional<sql::Expr> canonicalOf(Type from, Type to, const sql::Expr& value);
/// What canonicalOf() makes of a value that is canonical in a run.
std::string literalOf(Type type, const std::string& canonical);
std::optional<sql::Expr> callOf(const functions::Function& function, const sql::Exprs& arguments);

bool canOrder(Type type);
/// These two take canonical values of a type that the shell can order.
sql::Expr isInOrder(Type type, sql::Expr left, std::string sign, sql::Expr right);
/// Values without a type have two keys, of which the second orders the numerals.
sql::Exprs sortKeysOf(Type type, const sql::Expr& value);

// `function` is "min" or "max".

/// The extreme of a sort key, in its collation. `counted` gives NULL for the rows that do not count.
sql::Expr extremeKey(const std::string& function, const sql::Expr& key,
                     const std::function<sql::Expr(sql::Expr)>& counted);
/// The second of two such extremes, which tells only where the first is that of a numeral.
sql::Expr onlyForNumerals(const sql::Expr& first, const sql::Expr& second);
sql::Expr numericExtreme(const std::string& function, Type type, const sql::Expr& value);
sql::Expr untypedExtreme(const std::string& function, const sql::Expr& value);

/// Of a JSON array of texts that each end in a number, after any colon.
sql::Expr sumOf(sql::Expr entries);
/// An aggregate: for each key the value with the least place, in the order of those places.
sql::Expr joinedTexts(const sql::Expr& place, const sql::Expr& key, const sql::Expr& value,
                      const std::string& separator);

sql::Source tokensOf(sql::Expr list, std::string alias);
sql::Expr hasToken(sql::Expr list, sql::Expr token);

} // namespace espalier::query::shell
