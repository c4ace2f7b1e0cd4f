#pragma once

#include "query/tree/schema_tree.h"

namespace espalier::detail {

/// The first few values of the kind of record that the start of the document has most of. None if it has no value, or
/// cannot be read. It takes a few milliseconds, whatever the document's size.
std::vector<query::NodeId> fieldsOfCommonestRecord(const query::SchemaTree& tree,
                                                   const std::filesystem::path& document);

} // namespace espalier::detail
