#pragma once

#include "query/front/term.h"
#include "query/tables/edge_tables.h"
#include "relational/engine.h"

namespace espalier::query {

/// What it takes to write a term.
struct SqlFacts {
    /// Gives the Value, Position, Identity or Ancestor of a column.
    std::function<sql::Expr(const Term&)> factOfColumn;
    SqlClient client = SqlClient::Espalier;

    sql::Expr operator()(const Term& fact) const { return factOfColumn(fact); }
};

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
/// What SQLite sorts as the query language sorts the term.
sql::Exprs sortKeysOf(const Term& term, const SqlFacts& facts);
/// The tokens of a list as rows. In the shell one may stand twice, which changes no result, as those go by node.
sql::Source tokensIn(const Term& list, const SqlFacts& facts, std::string alias);
/// Takes the marks off the QNames in a value.
sql::Expr asSpelt(sql::Expr value);

} // namespace espalier::query
