#pragma once

#include <algorithm>
#include <vector>

namespace espalier::schema {

/// The strongly connected components of a graph, each after all that it leads to. `edgesOf(node)` is a range of nodes.
/// This is Tarjan's algorithm with its own stack, as a path can be long.
std::vector<std::vector<std::size_t>> componentsOf(std::size_t nodeCount, const auto& edgesOf)
{
    struct Visit {
        std::size_t node;
        std::size_t number; ///< Its place in `open`, from 1.
        decltype(edgesOf(0).begin()) next;
    };
    std::vector<std::vector<std::size_t>> components;
    std::vector<std::size_t> low(nodeCount);
    std::vector<std::size_t> open;
    std::vector<Visit> path;
    const auto enter = [&](std::size_t node) {
        open.push_back(node);
        low[node] = open.size();
        path.push_back({node, open.size(), edgesOf(node).begin()});
    };
    for (std::size_t start = 0; start < nodeCount; ++start) {
        if (low[start] == 0)
            enter(start);
        while (!path.empty()) {
            auto& [node, number, next] = path.back();
            if (next == edgesOf(node).end()) {
                if (low[node] == number) {
                    components.emplace_back(open.begin() + static_cast<std::ptrdiff_t>(number - 1), open.end());
                    for (; open.size() >= number; open.pop_back())
                        low[open.back()] = nodeCount + 1;
                }
                path.pop_back();
            } else if (low[*next] == 0) {
                enter(*next);
            } else {
                low[node] = std::min(low[node], low[*next++]);
            }
        }
    }
    return components;
}

} // namespace espalier::schema
