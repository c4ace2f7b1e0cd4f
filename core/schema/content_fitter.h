#pragma once

#include "schema/content_model.h"

namespace espalier::schema {

/// A number for each slot of a content model.
using Counts = std::vector<Count>;

/// Finds valid content that holds given numbers of children, whatever their order.
///
/// Where each slot is mentioned once this is arithmetic on the particle tree: going up, how often each particle must
/// be entered to hold its children; going down, what those entries require. Where a slot is mentioned several times,
/// its children are shared out among the mentions by a search.
class ContentFitter {
public:
    /// A particle, in a list where each stands before its children.
    struct Node {
        const Particle* particle = nullptr;
        std::size_t parent = 0;
        std::vector<std::size_t> children;
        Count cost = 0; ///< Of entering it once with nothing given.
        std::size_t cheapestChild = 0;
    };

    /// For each node: how often it is entered, and how often its term repeats over all those entries.
    struct Usage {
        Counts entries;
        Counts repeats;
    };

    /// `costs` are the price of adding one child to each slot; `unbounded` forbids it. The model must outlive this.
    ContentFitter(const ContentModel& model, Counts costs);

    /// Valid counts that are at least the given ones, if there are any. They are the cheapest, unless a group must
    /// occur twice or more, or a search had to be cut short.
    [[nodiscard]] std::optional<Counts> complete(const Counts& given) const;
    /// A way to use exactly these children, if there is one.
    [[nodiscard]] std::optional<Usage> realise(const Counts& counts) const;
    /// The slots that complete() may use when only the marked ones are given.
    [[nodiscard]] std::vector<bool> slotsNeededFor(const std::vector<bool>& given) const;
    /// The price of the cheapest valid content.
    [[nodiscard]] Count leastCost() const { return m_nodes.front().cost; }
    [[nodiscard]] const std::vector<Node>& nodes() const { return m_nodes; }

private:
    class Search;

    std::size_t addNode(const Particle& particle, std::size_t parent);
    [[nodiscard]] std::optional<Usage> use(const Counts& demand) const;

    Counts m_costs;
    std::vector<Node> m_nodes;
    std::vector<std::vector<std::size_t>> m_mentions;
};

} // namespace espalier::schema
