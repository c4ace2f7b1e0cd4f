#include "schema/files/sibling_order.h"

#include "schema/components.h"

#include <algorithm>

namespace espalier::schema {

using Kind = Particle::Kind;

void SiblingOrder::add(Run& run, SlotId slot)
{
    m_children.resize(std::max(m_children.size(), slot + 1));
    Child& child = m_children[slot];
    if (run.last)
        child.predecessors.insert(*run.last);
    else
        child.starts = true;
    if (run.seen.insert(slot).second)
        ++child.runs;
    else
        child.repeats = true;
    run.last = slot;
}

void SiblingOrder::finish(const Run& run)
{
    ++m_runs;
    if (run.last)
        m_children[*run.last].ends = true;
}

std::vector<SiblingOrder::Group> SiblingOrder::groups() const
{
    // Along the edges to predecessors, they come out first to last.
    std::vector<Group> result = componentsOf(
        m_children.size(), [this](SlotId slot) -> auto& { return m_children[slot].predecessors; });
    std::ranges::for_each(result, std::ranges::sort);
    return result;
}

bool SiblingOrder::isCycle(const Group& group) const
{
    // If it is one, its first round numbered the members in order.
    for (SlotId slot = 0; slot < m_children.size(); ++slot) {
        const auto member = std::ranges::find(group, slot);
        const bool isInner = member != group.end() && member != group.begin();
        const auto fits = [&](SlotId before) {
            return isInner ? before == member[-1]
                           : before == group.back() || !std::ranges::binary_search(group, before);
        };
        const Child& child = m_children[slot];
        if (!std::ranges::all_of(child.predecessors, fits) || (isInner && child.starts) ||
            (member != group.end() && slot != group.back() && child.ends))
            return false;
    }
    return true;
}

Particle SiblingOrder::particleOf(SlotId slot) const
{
    const Child& child = m_children[slot];
    return {Kind::Slot, {child.runs == m_runs ? 1U : 0U, child.repeats ? unbounded : 1U}, slot};
}

Particle SiblingOrder::freeModel() const
{
    Particle choice{Kind::Choice, {0, unbounded}};
    for (SlotId slot = 0; slot < m_children.size(); ++slot)
        choice.children.push_back({.kind = Kind::Slot, .slot = slot});
    return choice;
}

Particle SiblingOrder::model(bool mayUseAll) const
{
    // So many names are data, not structure.
    constexpr std::size_t mostOrdered = 2'000;
    if (m_children.size() > mostOrdered)
        return freeModel();
    const std::vector<Group> ordered = groups();
    Particle root;
    if (mayUseAll && ordered.size() < m_children.size() && std::ranges::none_of(m_children, &Child::repeats)) {
        root.kind = Kind::All;
        for (SlotId slot = 0; slot < m_children.size(); ++slot)
            root.children.push_back(particleOf(slot));
        return root;
    }
    for (const Group& group : ordered) {
        if (group.size() == 1) {
            root.children.push_back(particleOf(group.front()));
            continue;
        }
        Particle repeated{isCycle(group) ? Kind::Sequence : Kind::Choice, {0, unbounded}};
        for (const SlotId slot : group) {
            repeated.occurs.min = std::max(repeated.occurs.min, particleOf(slot).occurs.min);
            repeated.children.push_back({.kind = Kind::Slot, .slot = slot});
        }
        root.children.push_back(std::move(repeated));
    }
    return root.children.size() == 1 && root.children.front().kind != Kind::Slot ? root.children.front() : root;
}

} // namespace espalier::schema
