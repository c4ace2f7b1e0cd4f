#pragma once

#include "query/plan/checks.h"
#include "storage/inline_layout.h"

namespace espalier::query {

/// A script that the sqlite3 shell runs on what `shred --scheme inline` made of the document. It works in temporary
/// tables, and its last SELECT gives the result: the rows, or for SQL-X one row with the XML.
MarkedText printScript(const StatementPlan& statement, const std::shared_ptr<const storage::InlineLayout>& layout,
                       const std::vector<std::string>& files);

} // namespace espalier::query
