#pragma once

#include "synthesis/combination.h"

/// Kinds know nothing of keys, and the chase little of order and nothing of shared nodes and inequalities. Where a
/// mapping has both, the result of either is a solution only if it passes these checks.
namespace espalier::synthesis {

using WrittenNodes = std::vector<WrittenNode>;

/// The nodes of a document, with their names and values. That of an element is all the text under it.
WrittenNodes readNodes(const std::filesystem::path& document);
/// Whether the document matches the goal of each firing.
bool meetsDemands(const WrittenNodes& nodes, const Problem& problem, Budget& budget);
/// Those of one demand's firings whose goal it does not match.
std::set<Pick> unmetFirings(const WrittenNodes& nodes, const Problem& problem, std::size_t demand, Budget& budget);

/// The first of the project's keys and dependencies that the document breaks.
const ir::Constraint* brokenConstraint(const WrittenNodes& nodes, const ir::Program& mapping);

} // namespace espalier::synthesis
