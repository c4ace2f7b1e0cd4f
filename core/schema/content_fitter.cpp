#include "schema/content_fitter.h"

#include "base/stated_limits.h"

#include <algorithm>
#include <set>

namespace espalier::schema {
namespace {

using Kind = Particle::Kind;

/// Once any fit is known, the search for a cheaper one goes on for this many steps.
constexpr std::size_t stepsToImprove = 300;

Count ceilingOf(Count amount, Count portion)
{
    return amount == 0 ? 0 : (amount - 1) / std::max<Count>(portion, 1) + 1;
}

Count sumOver(const std::vector<std::size_t>& nodes, const Counts& values)
{
    Count sum = 0;
    for (const std::size_t node : nodes)
        sum = plus(sum, values[node]);
    return sum;
}

} // namespace

/// Shares the children of each slot among its mentions. A demand is the children that each mention must take.
class ContentFitter::Search {
public:
    Search(const ContentFitter& fitter, const Counts& given) : m_fitter(fitter), m_given(given)
    {
        Counts start(fitter.m_nodes.size());
        for (SlotId slot = 0; slot < given.size(); ++slot) {
            if (fitter.m_mentions[slot].size() == 1)
                start[fitter.m_mentions[slot].front()] = given[slot];
        }
        m_pending.push_back(std::move(start));
        for (std::size_t steps = 0; !m_pending.empty() && m_cost > 0 && !(best && steps > stepsToImprove); ++steps) {
            limits::contentModelSearch.enforce(steps, {});
            const Counts demand = std::move(m_pending.back());
            m_pending.pop_back();
            if (const auto usage = fitter.use(demand)) {
                consider(*usage);
                branch(demand, *usage);
            }
        }
    }

    std::optional<Usage> best;
    Counts totals;

private:
    [[nodiscard]] Count capacity(std::size_t node, const Usage& usage) const
    {
        return times(usage.entries[node], m_fitter.m_nodes[node].particle->occurs.max);
    }

    void consider(Usage usage)
    {
        Count cost = 0;
        Counts counts(m_given.size());
        for (SlotId slot = 0; slot < m_given.size(); ++slot) {
            Count placed = sumOver(m_fitter.m_mentions[slot], usage.repeats);
            for (const std::size_t node : m_fitter.m_mentions[slot]) {
                const Count extra = std::min(capacity(node, usage) - usage.repeats[node],
                                             m_given[slot] - std::min(placed, m_given[slot]));
                usage.repeats[node] += extra;
                placed += extra;
            }
            if (placed < m_given[slot])
                return;
            counts[slot] = placed;
            cost = plus(cost, times(placed - m_given[slot], m_fitter.m_costs[slot]));
        }
        if (cost < m_cost) {
            m_cost = cost;
            best = std::move(usage);
            totals = std::move(counts);
        }
    }

    void branch(const Counts& demand, const Usage& usage)
    {
        for (SlotId slot = 0; slot < m_given.size(); ++slot) {
            const std::vector<std::size_t>& mentions = m_fitter.m_mentions[slot];
            const Count left = m_given[slot] - sumOver(mentions, demand);
            if (left == 0)
                continue;
            // Single steps make the search complete. The leaps are pushed last, so tried first, and make it quick.
            for (const std::size_t node : mentions)
                offer(demand, node, 1, left);
            for (const std::size_t node : mentions) {
                const Count elsewhere = sumOver(mentions, usage.repeats) - usage.repeats[node];
                offer(demand, node, left, left);
                offer(demand, node, m_given[slot] - std::min(m_given[slot], elsewhere + demand[node]), left);
                offer(demand, node, usage.repeats[node] - demand[node], left);
            }
            return;
        }
    }

    void offer(Counts demand, std::size_t node, Count more, Count left)
    {
        demand[node] += std::min(more, left);
        if (more > 0 && m_seen.insert(demand).second)
            m_pending.push_back(std::move(demand));
    }

    const ContentFitter& m_fitter;
    const Counts& m_given;
    std::vector<Counts> m_pending;
    std::set<Counts> m_seen;
    Count m_cost = unbounded;
};

ContentFitter::ContentFitter(const ContentModel& model, Counts costs)
    : m_costs(std::move(costs)), m_mentions(model.slots.size())
{
    addNode(model.root, 0);
}

std::size_t ContentFitter::addNode(const Particle& particle, std::size_t parent)
{
    const std::size_t id = m_nodes.size();
    m_nodes.push_back({&particle, parent});
    Count cost = particle.kind == Kind::Choice ? unbounded : 0;
    if (particle.kind == Kind::Slot) {
        m_mentions[particle.slot].push_back(id);
        cost = m_costs[particle.slot];
    }
    for (const Particle& each : particle.children) {
        const std::size_t child = addNode(each, id);
        m_nodes[id].children.push_back(child);
        if (particle.kind != Kind::Choice) {
            cost = plus(cost, m_nodes[child].cost);
        } else if (m_nodes[child].cost < cost || m_nodes[id].children.size() == 1) {
            cost = m_nodes[child].cost;
            m_nodes[id].cheapestChild = child;
        }
    }
    m_nodes[id].cost = times(cost, particle.occurs.min);
    return id;
}

std::optional<ContentFitter::Usage> ContentFitter::use(const Counts& demand) const
{
    // Going up: the fewest entries that hold the demand, and the most that it fills without any addition.
    Usage usage{Counts(m_nodes.size()), demand};
    Counts most(m_nodes.size());
    for (std::size_t id = m_nodes.size(); id-- > 0;) {
        const Node& node = m_nodes[id];
        Count filled = demand[id];
        if (node.particle->kind == Kind::Choice) {
            usage.repeats[id] = sumOver(node.children, usage.entries);
            filled = sumOver(node.children, most);
        } else if (node.particle->kind != Kind::Slot) {
            filled = unbounded;
            for (const std::size_t child : node.children) {
                usage.repeats[id] = std::max(usage.repeats[id], usage.entries[child]);
                filled = std::min(filled, most[child]);
            }
        }
        const Occurs occurs = node.particle->occurs;
        usage.entries[id] = ceilingOf(usage.repeats[id], occurs.max);
        most[id] = occurs.min == 0 || filled == unbounded ? unbounded : filled / occurs.min;
    }
    if (usage.entries.front() > 1)
        return std::nullopt;

    // Going down: the repeats that those entries require.
    usage.entries.front() = 1;
    for (std::size_t id = 0; id < m_nodes.size(); ++id) {
        const Node& node = m_nodes[id];
        const Count needed = usage.repeats[id];
        usage.repeats[id] = std::max(needed, times(usage.entries[id], node.particle->occurs.min));
        Count spare = usage.repeats[id] - needed;
        for (const std::size_t child : node.children) {
            const Count free = std::min(spare, most[child] - std::min(most[child], usage.entries[child]));
            usage.entries[child] =
                node.particle->kind == Kind::Choice ? usage.entries[child] + free : usage.repeats[id];
            spare -= free;
        }
        if (node.particle->kind == Kind::Choice && spare > 0) {
            if (node.children.empty())
                return std::nullopt;
            usage.entries[node.cheapestChild] += spare;
        }
    }
    return usage;
}

std::optional<Counts> ContentFitter::complete(const Counts& given) const
{
    Search search(*this, given);
    return search.best ? std::optional(std::move(search.totals)) : std::nullopt;
}

std::optional<ContentFitter::Usage> ContentFitter::realise(const Counts& counts) const
{
    Search search(*this, counts);
    return search.totals == counts ? std::move(search.best) : std::nullopt;
}

std::vector<bool> ContentFitter::slotsNeededFor(const std::vector<bool>& given) const
{
    std::vector<bool> entered(m_nodes.size());
    for (std::size_t id = m_nodes.size(); id-- > 0;) {
        const Particle& particle = *m_nodes[id].particle;
        if (entered[id] || (particle.kind == Kind::Slot && given[particle.slot]))
            entered[id] = entered[m_nodes[id].parent] = true;
    }
    std::vector<bool> needed(given.size());
    for (std::size_t id = 0; id < m_nodes.size(); ++id) {
        const Node& node = m_nodes[id];
        const Node& parent = m_nodes[node.parent];
        const bool chosen =
            parent.particle->kind != Kind::Choice || (parent.cheapestChild == id && parent.particle->occurs.min > 0);
        if (node.cost > 0 && (id == 0 || (entered[node.parent] && chosen)))
            entered[id] = true;
        if (entered[id] && node.particle->kind == Kind::Slot)
            needed[node.particle->slot] = true;
    }
    return needed;
}

} // namespace espalier::schema
