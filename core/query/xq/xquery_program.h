#pragma once

#include "query/xq/prolog.h"

namespace espalier::query {

/// An XQuery 3.1 main module that gives the query's result for the document that is its context item, or for
/// several files.
MarkedText printXQuery(const StatementPlan& statement, std::string_view queryText, std::vector<NamedFile> files);

} // namespace espalier::query
