#pragma once

#include "base/output.h"
#include "query/tables/edge_store.h"

namespace espalier::query {

/// Algorithm 3.1 of the paper: writes a document from the projections of its HICT on the edges of the schema tree, and
/// the value function. The numbers of the nodes give their order. As the paper suggests, the runs of text in mixed
/// content count as further children.
void reconstruct(const std::shared_ptr<const SchemaTree>& tree, const Document& document, Sink& sink,
                 const schema::ReadingOptions& options, const Monitor& monitor);

} // namespace espalier::query
