#include "backend/stream/span_index.h"

#include <algorithm>

namespace espalier::backend::stream {

SpanIndex::SpanIndex(std::vector<Span> spans) : m_spans(std::move(spans)), m_highests(m_spans.size())
{
    std::ranges::sort(m_spans, {}, &Span::low);
    noteHighest({0, m_spans.size()});
}

std::string_view SpanIndex::noteHighest(Tree tree)
{
    if (tree.empty())
        return {};
    return m_highests[tree.root()] = std::max(
               {noteHighest(tree.left()), std::string_view(m_spans[tree.root()].high), noteHighest(tree.right())});
}

void SpanIndex::collect(Tree tree, std::size_t end, const Bound& highAbove, std::vector<const SourceNode*>& found) const
{
    const auto reaches = [&](std::string_view high) {
        return highAbove.isInclusive ? high >= highAbove.key : high > highAbove.key;
    };
    if (tree.empty() || tree.first >= end || !reaches(m_highests[tree.root()]))
        return;
    collect(tree.left(), end, highAbove, found);
    if (const Span& span = m_spans[tree.root()]; tree.root() < end && reaches(span.high))
        found.push_back(span.node);
    collect(tree.right(), end, highAbove, found);
}

void SpanIndex::find(const std::optional<Bound>& lowBelow, const std::optional<Bound>& highAbove,
                     std::vector<const SourceNode*>& found) const
{
    const auto end = std::ranges::partition_point(m_spans, [&](const Span& span) {
        return !lowBelow || (lowBelow->isInclusive ? span.low <= lowBelow->key : span.low < lowBelow->key);
    });
    collect({0, m_spans.size()}, static_cast<std::size_t>(end - m_spans.begin()),
            highAbove.value_or(Bound{.isInclusive = true}), found);
}

} // namespace espalier::backend::stream
