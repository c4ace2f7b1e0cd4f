#pragma once

#include "query/plan/checks.h"

namespace espalier::query {

/// An XQuery 3.1 main module that gives the query's result for the document that is its context item.
MarkedText printXQuery(const CheckedPlan& plan, std::string_view queryText);

} // namespace espalier::query
