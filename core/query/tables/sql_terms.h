#pragma once

#include "query/front/term.h"
#include "relational/sql.h"

namespace espalier::query {

/// Gives the Value, Position, Identity or Ancestor of a column.
using SqlFacts = std::function<sql::Expr(const Term&)>;

sql::Expr toSql(const Term& term, const SqlFacts& facts);
/// Something that SQLite sorts as the query language sorts the term.
sql::Expr sortKeyOf(const Term& term, const SqlFacts& facts);

} // namespace espalier::query
