#pragma once

#include "schema/content_model.h"

#include <set>

namespace espalier::schema {

/// Learns a deterministic content model from examples, keeping only which child was seen to follow which.
class SiblingOrder {
public:
    /// The children of one element, so far.
    struct Run {
        std::optional<SlotId> last;
        std::set<SlotId> seen;
    };

    /// Slots are numbered in the order in which they first appear.
    void add(Run& run, SlotId slot);
    void finish(const Run& run);

    /// A particle that allows every example, and mentions each slot once.
    [[nodiscard]] Particle model(bool mayUseAll) const;
    /// Any of the slots, in any order and number.
    [[nodiscard]] Particle freeModel() const;

private:
    struct Child {
        std::set<SlotId> predecessors;
        std::size_t runs = 0; ///< That hold it.
        bool repeats = false;
        bool starts = false;
        bool ends = false;
    };
    using Group = std::vector<SlotId>;

    /// The children that were seen on both sides of each other, with each group after those that can precede it.
    [[nodiscard]] std::vector<Group> groups() const;
    /// Whether the group always goes round as a whole, like (id, name)+.
    [[nodiscard]] bool isCycle(const Group& group) const;
    [[nodiscard]] Particle particleOf(SlotId slot) const;

    std::vector<Child> m_children;
    std::size_t m_runs = 0;
};

} // namespace espalier::schema
