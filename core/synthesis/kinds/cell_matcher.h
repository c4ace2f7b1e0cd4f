#pragma once

#include "synthesis/kinds/matcher.h"

namespace espalier::synthesis {

/// The ways to open an element at which these vertices stand: its Open and Give events, and what they ask of the
/// values. The sort must admit the vertices.
std::vector<Embedding> matchCells(const Grammar& grammar, const Goal& goal, SortId sort,
                                  const std::vector<VertexId>& vertices, Matching matching, Values& values);

} // namespace espalier::synthesis
