#pragma once

#include "query/tables/inline_reader.h"

namespace espalier::query {

/// The SQL that finds the elements of every depth that a head holds, as local:reach() does in XQuery.
///
/// The path from the first head above it down to the head has the *kinds* 1 to n. The walk goes down from the outermost
/// elements of kind 1, and gives each element its place on that path: a repeat goes back to its own kind, and a place
/// is negative once the walk has left the path there.
class HeadWalk {
public:
    /// Gives a SELECT of the numbers of a node's elements.
    using Numbers = std::function<sql::Select(NodeId)>;

    /// The numbers go to the column `node` of the table `result`.
    HeadWalk(const EdgeTables& edges, HomeFinder& homes, storage::Projection& projection, NodeId head,
             const std::string& result, const Numbers& numbersAt);

    std::vector<sql::CreateTable> tables;
    std::vector<std::string> statements;
};

} // namespace espalier::query
