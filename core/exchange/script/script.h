#pragma once

#include "exchange/plan/plan.h"

/// A whole run as a script for a database's own client.
namespace espalier::exchange {

/// For the sqlite3 shell, on a file of inline tables. Its first lines name whatever it needs that those two lack, and
/// it ends with a query for the solution's nodes.
std::string sqliteScript(const Plan& plan, const std::string& comments = {});
/// For psql. It makes the source's tables, and leaves them to be filled.
std::string postgresScript(const Plan& plan);

} // namespace espalier::exchange
