#pragma once

#include "relational/sql.h"

namespace espalier::sql {

/// SQLite's parser takes about thirty levels of calls, so the inner parts of a deeper expression are computed first:
///
///     CASE WHEN espalier_keep(1, inner) THEN NULL ELSE outer(espalier_kept(1)) END
inline constexpr auto keepFunction = "espalier_keep";
inline constexpr auto keptFunction = "espalier_kept";

/// For PostgreSQL, a statement must first pass through postgres::Translator.
enum class Dialect { Sqlite, Postgres };

/// A statement for the database: a numbered placeholder stands for each string.
struct Prepared {
    std::string text;
    std::vector<std::string> parameters;
};

Prepared prepare(const Statement& statement, Dialect dialect = Dialect::Sqlite);
/// The same statement for people, with its strings written out.
std::string print(const Statement& statement, Dialect dialect = Dialect::Sqlite);
std::string print(const Expr& expression);
/// For a script that SQLite runs without Espalier. Lines are filled, tables are temporary, no string spans lines, and
/// no expression is computed in parts.
std::string printForScript(const Statement& statement);
std::string printForScript(const Expr& expression);
/// What follows the type of a column that holds the `node` of a row of the table.
std::string foreignKeyTo(std::string_view table);

/// The name, in quotes if SQL needs them.
std::string identifier(std::string_view name, Dialect dialect = Dialect::Sqlite);
/// Lines that SQL ignores, whatever the text holds.
std::string comment(std::string_view text);

} // namespace espalier::sql
