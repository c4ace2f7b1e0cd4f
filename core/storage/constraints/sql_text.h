#pragma once

#include "base/diagnostic.h"
#include "base/text_tools.h"
#include "relational/sql_printer.h"

/// Triggers and CHECK clauses are beyond the trees of relational/sql.h, so they are written as text with holes. A name
/// or a string gets into a hole only through sql::identifier() or literal().
namespace espalier::storage {

inline std::string literal(std::string_view value)
{
    return sql::print(sql::string(std::string(value)));
}

/// The pattern with %1 to %9 replaced.
template <typename... Arguments>
std::string filled(std::string_view pattern, const Arguments&... arguments)
{
    return text(pattern, arguments...).str();
}

/// The conditions that are not empty, joined by AND.
inline std::string conjunction(std::vector<std::string> conditions)
{
    std::erase(conditions, "");
    return joined(conditions, " AND ");
}

/// A CHECK whose failure SQLite reports with this message.
inline std::string namedCheck(const std::string& message, const std::string& condition)
{
    return filled("CONSTRAINT %1\n        CHECK (%2)", sql::identifier(message), condition);
}

/// SQLite has no stored procedures. A view without rows, with a trigger instead of INSERT, is one: a trigger calls it
/// by `INSERT INTO name VALUES (…)`, and its parameters are NEW's columns.
inline std::string procedure(std::string_view name, std::string_view parameters, std::string_view condition,
                             std::string_view body)
{
    const std::vector<std::string> nulls(split(parameters, ',').size(), "NULL");
    return filled(
        "CREATE VIEW %1 (%2) AS SELECT %3 WHERE 0;\nCREATE TRIGGER %1 INSTEAD OF INSERT ON %1%4\nBEGIN%5\nEND;\n", name,
        parameters, joined(nulls, ", "), condition.empty() ? "" : filled("\nWHEN %1", condition), body);
}

} // namespace espalier::storage
