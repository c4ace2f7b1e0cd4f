#pragma once

#include "learn/model/corpus.h"

namespace espalier::learn {

/// Each source that has a word, in their order.
class WordHolders {
public:
    explicit WordHolders(std::span<const Fingerprint* const> sources);

    using Entry = std::pair<Fingerprint::Word, std::size_t>;
    [[nodiscard]] std::span<const Entry> of(Fingerprint::Word word) const;

private:
    std::vector<Entry> m_entries; ///< Sorted.
};

/// Which source record each target record was made from.
struct Alignment {
    std::vector<std::optional<std::size_t>> sources; ///< For each target.
    double overlap = 0; ///< The sum, over the targets, of the share of its fingerprint that its source has.
};

/// Rare values count most. Lists of one length pair off in their order unless the values say otherwise.
Alignment align(const std::vector<Fingerprint>& targets, std::span<const Fingerprint* const> sources);

} // namespace espalier::learn
