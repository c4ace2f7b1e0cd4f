#pragma once

#include "project/session.h"

/// Paths that name one node of a solution: /batch/customer[2]/@id.
namespace espalier::detail {

/// One step of such a path, as it is written.
struct NodeStep {
    static constexpr std::size_t last = 0;

    bool isAttribute = false;
    std::string name;
    std::optional<std::size_t> position;
};

/// Throws a Failure if it is no such path.
std::vector<NodeStep> parseNodePath(std::string_view path);
/// Throws a Failure that says what there is, unless the steps lead to exactly one node.
std::size_t nodeAtPath(const Solution& solution, const std::vector<NodeStep>& steps);
/// With local names, and a position wherever a name has several nodes.
std::string pathOfNode(const Solution& solution, std::size_t node);

} // namespace espalier::detail
