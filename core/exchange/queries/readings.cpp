#include "exchange/queries/readings.h"

#include "base/stated_limits.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using ir::Axis;
using ir::NodeId;
using ir::Pattern;
using ir::Step;

class ReadingFinder {
public:
    ReadingFinder(const Pattern& pattern, const TargetTree& tree) : m_steps(pattern.nodes), m_tree(tree) {}

    std::vector<Reading> find()
    {
        Reading reading{std::vector<PlaceId>(m_steps.size()), std::vector<bool>(m_steps.size())};
        extend(reading, 1);
        return std::move(m_found);
    }

private:
    void extend(Reading& reading, NodeId step)
    {
        if (step == m_steps.size()) {
            m_found.push_back(reading);
            limits::queryReadings.enforce(m_found.size(), m_steps.back().where);
            return;
        }
        for (const PlaceId place : options(step, reading.places[m_steps[step].parent])) {
            reading.places[step] = place;
            reading.takesGivenToken[step] = false;
            extend(reading, step + 1);
            const Place& list = m_tree[place];
            reading.takesGivenToken[step] = m_steps[step].value && m_steps[step].value->isToken &&
                                            (list.tokens || (list.value && list.value->isSingleToken()));
            if (reading.takesGivenToken[step])
                extend(reading, step + 1);
        }
    }

    /// The places for a step from which all the steps after it can be laid too.
    const std::vector<PlaceId>& options(NodeId step, PlaceId before)
    {
        const auto [entry, isNew] = m_options.try_emplace({step, before});
        const Step& node = m_steps[step];
        for (const PlaceId place : isNew ? along(node, before) : std::vector<PlaceId>()) {
            const Place& candidate = m_tree[place];
            const bool hasPosition = std::ranges::all_of(node.positions, [&](std::size_t position) {
                return position <= 1 && candidate.isSingle && !candidate.fitsWildcard;
            });
            if (hasPosition && (candidate.kind == Place::Kind::Attribute) == node.isAttribute &&
                node.name.matches(candidate.name.uri, candidate.name.local) &&
                std::ranges::none_of(node.children, [&](NodeId next) { return options(next, place).empty(); }))
                entry->second.push_back(place);
        }
        return entry->second;
    }

    [[nodiscard]] std::vector<PlaceId> along(const Step& node, PlaceId before) const
    {
        if (node.parent == Pattern::document)
            return node.axis == Axis::Child ? std::vector{TargetTree::root} : m_tree.subtree(TargetTree::root);
        if (node.axis == Axis::Child)
            return m_tree[before].children;
        std::vector<PlaceId> places =
            node.axis == Axis::Descendant ? m_tree.subtree(before) : m_tree[m_tree[before].parent].children;
        std::erase_if(places, [&](PlaceId place) {
            return place == before || (node.axis != Axis::Descendant && !mustFollow(before, place, node.axis));
        });
        return places;
    }

    [[nodiscard]] bool mustFollow(PlaceId first, PlaceId second, Axis axis) const
    {
        const schema::Type& type = m_tree.schema().typeOf(m_tree[m_tree[first].parent].element);
        const std::optional<schema::SlotId> earlier = slotFor(type, m_tree[first].name);
        const std::optional<schema::SlotId> later = slotFor(type, m_tree[second].name);
        if (first == TargetTree::root || !type.derived.empty() || !earlier || !later ||
            type.model.mayPrecede(*later, *earlier))
            return false;
        for (schema::SlotId between = 0; axis == Axis::NextSibling && between < type.model.slots.size(); ++between) {
            if (type.model.mayPrecede(*earlier, between) && type.model.mayPrecede(between, *later))
                return false;
        }
        return true;
    }

    const std::vector<Step>& m_steps;
    const TargetTree& m_tree;
    std::map<std::pair<NodeId, PlaceId>, std::vector<PlaceId>> m_options;
    std::vector<Reading> m_found;
};

} // namespace

std::vector<Reading> readingsOf(const Pattern& pattern, const TargetTree& tree)
{
    return ReadingFinder(pattern, tree).find();
}

} // namespace espalier::exchange
