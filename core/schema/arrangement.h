#pragma once

#include "schema/automaton.h"
#include "schema/content_fitter.h"

namespace espalier::schema {

/// Where a child would like to stand. Children of one `batch` were made together, and like to stay together.
struct Rank {
    std::int64_t batch = 0;
    std::int64_t step = 0;

    auto operator<=>(const Rank&) const = default;
};

/// Puts children in an order that a content model allows, and otherwise in the order of their ranks.
class Arranger {
public:
    /// The model must outlive this.
    explicit Arranger(const ContentModel& model);

    /// Takes the ascending ranks of the children in each slot, and returns the slot of each child from first to last.
    /// There is no result if no order of exactly these children is valid.
    std::optional<std::vector<SlotId>> arrange(const std::vector<std::vector<Rank>>& ranks);

private:
    ContentFitter m_fitter;
    Automaton m_automaton;
    std::vector<std::size_t> m_bands; ///< By slot. Those of one repeated group share theirs.
};

} // namespace espalier::schema
