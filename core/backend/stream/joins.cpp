#include "backend/stream/matcher.h"

#include <algorithm>

namespace espalier::backend::stream {

const Matcher::Index& Matcher::indexOf(const EachChild& step, Frame& frame)
{
    const SourceNode& parent = frame.values[step.parent].node();
    const Probe& probe = *step.probe;
    const auto [entry, isNew] = (parent.kind->isPassing ? m_passing : m_lasting).indexes.try_emplace({&probe, &parent});
    Index& index = entry->second;
    for (const Link* link = isNew ? parent.list(step.label) : nullptr; link; link = link->next) {
        frame.values[step.child] = Value(link->node);
        run(probe.toKey, frame, [&] {
            const Value key = evaluate(probe.key, frame);
            if (key && probe.isEquality()) {
                std::vector<const SourceNode*>& nodes = index.byKey[std::string(key.text())];
                if (nodes.empty() || nodes.back() != link->node)
                    nodes.push_back(link->node);
            } else if (auto sorted = key ? functions::valueSpaceOf(probe.type).sortKey(key.text()) : std::nullopt) {
                index.sorted.emplace_back(std::move(*sorted), link->node);
            }
            return true;
        });
    }
    if (isNew)
        std::ranges::sort(index.sorted, {}, &Index::Entry::first);
    return index;
}

/// The index only spares nodes that cannot match. The conditions themselves are still tested.
bool Matcher::forEachJoined(const EachChild& step, Frame& frame, Visit visit)
{
    const Probe& probe = *step.probe;
    const Index& index = indexOf(step, frame);
    const auto visitAll = [&](const std::vector<const SourceNode*>& nodes) {
        return std::ranges::all_of(nodes, [&](const SourceNode* node) {
            frame.values[step.child] = Value(node);
            return visit();
        });
    };
    std::span range(index.sorted);
    for (const auto& [formula, outcomes] : probe.bounds) {
        const Value value = evaluate(formula, frame);
        if (probe.isEquality()) {
            const auto found = value ? index.byKey.find(value.text()) : index.byKey.end();
            return found == index.byKey.end() || visitAll(found->second);
        }
        const auto bound = value ? functions::valueSpaceOf(probe.type).sortKey(value.text()) : std::nullopt;
        if (!bound)
            return true;
        const auto split = outcomes.less == outcomes.equal
                               ? std::ranges::upper_bound(range, *bound, {}, &Index::Entry::first)
                               : std::ranges::lower_bound(range, *bound, {}, &Index::Entry::first);
        range = outcomes.less ? std::span(range.begin(), split) : std::span(split, range.end());
    }
    std::vector<const SourceNode*> nodes(range.size());
    std::ranges::transform(range, nodes.begin(), &Index::Entry::second);
    std::ranges::sort(nodes, {}, &SourceNode::number);
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return visitAll(nodes);
}

} // namespace espalier::backend::stream
