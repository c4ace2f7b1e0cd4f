#pragma once

#include "relational/sql.h"

#include <map>

namespace espalier::sql::postgres {

/// The type, functions and aggregates that translated statements rely on, and the table of answered calls.
///
/// A value is a pair of a label and a text. A labelled null has no text, and a constant has the greatest label, so that
/// values sort as they do in SQLite.
std::string_view prelude();

inline constexpr std::int64_t constantLabel = INT64_MAX;

/// The server knows none of the functions that Engine::define() adds. It looks each call up in this table, and sends a
/// notice with the call if it is not there.
CreateTable callsTable();

/// The statement that makes what a counter of this name is translated to.
std::string counterDefinition(const std::string& name, std::int64_t first, std::int64_t step);

/// Rewrites statements for SQLite, where values carry their types, into ones for PostgreSQL, where columns do. It
/// learns the columns' types from the CREATE TABLE statements that pass through it.
class Translator {
public:
    struct Result {
        Statement statement;
        bool callsClient = false;
    };

    /// Nothing for a statement that PostgreSQL is better off without.
    std::optional<Result> translate(const Statement& statement);

private:
    std::map<std::string, CreateTable> m_tables;
};

} // namespace espalier::sql::postgres
