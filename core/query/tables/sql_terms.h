#pragma once

#include "query/front/term.h"
#include "relational/engine.h"

namespace espalier::query {

/// Gives the Value, Position, Identity or Ancestor of a column.
using SqlFacts = std::function<sql::Expr(const Term&)>;

/// What a statement that groups calls the table of rows.
inline constexpr auto rowsAlias = "r";

/// What a table of groups calls one of the values.
inline std::string valueColumn(std::size_t index)
{
    return "value" + std::to_string(index + 1);
}

inline std::string subqueryTable(std::size_t number)
{
    return "query$subquery$" + std::to_string(number + 1);
}

/// Defines the functions that these expressions call.
void defineQueryFunctions(sql::Engine& database);

sql::Expr toSql(const Term& term, const SqlFacts& facts);
/// Something that SQLite sorts as the query language sorts the term.
sql::Expr sortKeyOf(const Term& term, const SqlFacts& facts);
/// The tokens of a list as rows, each once.
sql::Source distinctTokensOf(sql::Expr list, std::string alias);

} // namespace espalier::query
