#pragma once

#include "backend/stream/source_node.h"

#include <optional>

namespace espalier::backend::stream {

/// Nodes, each with a low and a high key, such as the first and the last day of a rate. It finds those that start early
/// enough and end late enough, in a time that grows with their number and the logarithm of the rest.
class SpanIndex {
public:
    struct Span {
        std::string low;
        std::string high;
        const SourceNode* node = nullptr;
    };

    struct Bound {
        std::string key;
        bool isInclusive = false;
    };

    explicit SpanIndex(std::vector<Span> spans);

    /// Adds the nodes whose low key is below the one, and whose high key is above the other.
    void find(const std::optional<Bound>& lowBelow, const std::optional<Bound>& highAbove,
              std::vector<const SourceNode*>& found) const;

private:
    /// The spans from `first` up to `end`, with the middle one as their root.
    struct Tree {
        std::size_t first = 0;
        std::size_t end = 0;

        [[nodiscard]] bool empty() const { return first == end; }
        [[nodiscard]] std::size_t root() const { return first + (end - first) / 2; }
        [[nodiscard]] Tree left() const { return {first, root()}; }
        [[nodiscard]] Tree right() const { return {root() + 1, end}; }
    };

    std::string_view noteHighest(Tree tree);
    void collect(Tree tree, std::size_t end, const Bound& highAbove, std::vector<const SourceNode*>& found) const;

    std::vector<Span> m_spans;                ///< By their low keys.
    std::vector<std::string_view> m_highests; ///< Of each tree, at its root.
};

} // namespace espalier::backend::stream
