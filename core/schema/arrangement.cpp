#include "schema/arrangement.h"

#include <algorithm>
#include <limits>

namespace espalier::schema {
namespace {

using Kind = Particle::Kind;
using Ranks = std::vector<std::vector<Rank>>;

constexpr Rank noRank{std::numeric_limits<std::int64_t>::max(), 0};

/// Walks the particle tree and spends its entries and repeats. Their totals are fixed beforehand, so every choice that
/// is left on the way leads to valid content, and can follow the ranks.
class Dealer {
public:
    Dealer(const std::vector<ContentFitter::Node>& nodes, ContentFitter::Usage usage, const Ranks& ranks)
        : m_nodes(nodes), m_left(std::move(usage)), m_ranks(ranks), m_taken(ranks.size())
    {
    }

    std::vector<SlotId> deal()
    {
        enter(0);
        return std::move(m_order);
    }

private:
    /// The best-ranked child that is still to be placed under a node, and the leaf that takes it.
    [[nodiscard]] std::pair<Rank, std::size_t> head(std::size_t id) const
    {
        const Particle& particle = *m_nodes[id].particle;
        std::pair<Rank, std::size_t> best{noRank, id};
        if (particle.kind == Kind::Slot && m_left.repeats[id] > 0)
            best.first = m_ranks[particle.slot][m_taken[particle.slot]];
        for (const std::size_t child : m_nodes[id].children)
            best = std::min(best, head(child));
        return best;
    }

    /// Whether the node's next child comes before all those that only a new round of an enclosing group could take,
    /// and belongs to no later batch than those that the rest of this round is waiting to take.
    [[nodiscard]] bool isDue(std::size_t id) const
    {
        const Rank own = head(id).first;
        Rank rival = noRank;
        Rank waiting = noRank;
        for (std::size_t at = id; at != 0; at = m_nodes[at].parent) {
            const ContentFitter::Node& parent = m_nodes[m_nodes[at].parent];
            for (const std::size_t sibling : parent.children) {
                const Rank other = sibling == at ? noRank : head(sibling).first;
                if (sibling < at || parent.particle->kind == Kind::Choice ||
                    (other.batch < own.batch && own.batch != m_last.batch))
                    waiting = std::min(waiting, other);
            }
            if (parent.particle->occurs.max > 1)
                rival = waiting;
        }
        return own < rival && (own.batch < rival.batch || own.batch == m_last.batch);
    }

    void enter(std::size_t id)
    {
        const Particle& particle = *m_nodes[id].particle;
        const Count later = --m_left.entries[id];
        if (later == 0 && isFree(particle)) {
            for (auto next = head(id); next.first != noRank; next = head(id))
                repeat(next.second);
            return;
        }
        const Count repeats = m_left.repeats[id];
        const Count must =
            std::max(particle.occurs.min, repeats - std::min(repeats, times(later, particle.occurs.max)));
        const Count may = std::min(particle.occurs.max, repeats - times(later, particle.occurs.min));
        for (Count done = 0; done < must || (done < may && isDue(id)); ++done)
            repeat(id);
    }

    void repeat(std::size_t id)
    {
        --m_left.repeats[id];
        const Particle& particle = *m_nodes[id].particle;
        if (particle.kind == Kind::Slot) {
            m_last = m_ranks[particle.slot][m_taken[particle.slot]++];
            m_order.push_back(particle.slot);
            return;
        }
        std::vector<std::size_t> children = m_nodes[id].children;
        std::erase_if(children, [this](std::size_t child) { return m_left.entries[child] == 0; });
        if (particle.kind != Kind::Sequence)
            std::ranges::sort(children, {}, [this](std::size_t child) { return head(child); });
        if (particle.kind == Kind::Choice)
            children.resize(1);
        for (const std::size_t child : children)
            enter(child);
    }

    const std::vector<ContentFitter::Node>& m_nodes;
    ContentFitter::Usage m_left;
    const Ranks& m_ranks;
    std::vector<std::size_t> m_taken;
    std::vector<SlotId> m_order;
    Rank m_last = noRank;
};

/// Numbers the leaves and the outermost repeated groups from the left, and gives each slot the number of its first.
void addBands(const Particle& particle, bool isRepeated, std::size_t& band, std::vector<std::size_t>& bands)
{
    band += isRepeated ? 0 : 1;
    if (particle.kind == Kind::Slot && bands[particle.slot] == 0)
        bands[particle.slot] = band;
    for (const Particle& child : particle.children)
        addBands(child, isRepeated || particle.occurs.max > 1, band, bands);
}

} // namespace

Arranger::Arranger(const ContentModel& model)
    : m_fitter(model, Counts(model.slots.size(), unbounded)), m_automaton(model.root, model.slots.size()),
      m_bands(model.slots.size())
{
    std::size_t band = 0;
    addBands(model.root, false, band, m_bands);
}

std::optional<std::vector<SlotId>> Arranger::arrange(const Ranks& ranks)
{
    std::vector<std::pair<Rank, SlotId>> children;
    Counts counts;
    for (SlotId slot = 0; slot < ranks.size(); ++slot) {
        counts.push_back(ranks[slot].size());
        for (const Rank& rank : ranks[slot])
            children.emplace_back(rank, slot);
    }
    std::ranges::sort(children);
    const auto isValid = [this](const std::vector<SlotId>& word) {
        Automaton::State state = m_automaton.start();
        for (const SlotId slot : word)
            state = m_automaton.next(state, slot);
        return m_automaton.accepts(state);
    };
    std::vector<SlotId> byRank(children.size());
    std::ranges::transform(children, byRank.begin(), &std::pair<Rank, SlotId>::second);
    if (isValid(byRank))
        return byRank;
    std::ranges::stable_sort(byRank, {}, [this](SlotId slot) { return m_bands[slot]; });
    if (isValid(byRank))
        return byRank;

    auto usage = m_fitter.realise(counts);
    if (!usage)
        return std::nullopt;
    return Dealer(m_fitter.nodes(), std::move(*usage), ranks).deal();
}

} // namespace espalier::schema
