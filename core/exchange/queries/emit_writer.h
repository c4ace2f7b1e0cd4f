#pragma once

#include "exchange/output/publisher.h"
#include "exchange/queries/certain_answers.h"

namespace espalier::exchange {

/// Writes the answer to a `build` query, with its nulls. The observer's nodes have no place or row.
Published publishTree(const ir::Query& query, const QueryContext& context, Sink& sink, SolutionObserver* observer,
                      const Monitor& monitor);

} // namespace espalier::exchange
