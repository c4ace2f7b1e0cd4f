#include "learn/structure/alignment.h"

#include <algorithm>

namespace espalier::learn {
namespace {

/// A word that more records have tells nothing about which is meant.
constexpr std::size_t mostHolders = 64;

using Weights = std::map<std::pair<std::size_t, std::size_t>, double>;

Weights weightsOf(const std::vector<Fingerprint>& targets, std::span<const Fingerprint* const> sources)
{
    Weights weights;
    if (targets.empty())
        return weights;
    const WordHolders all(sources);
    for (std::size_t target = 0; target < targets.size(); ++target) {
        for (const Fingerprint::Word word : targets[target].words()) {
            const std::span<const WordHolders::Entry> holders = all.of(word);
            for (const WordHolders::Entry& holder : holders.first(holders.size() > mostHolders ? 0 : holders.size()))
                weights[{target, holder.second}] +=
                    static_cast<double>(Fingerprint::lengthOf(word)) / static_cast<double>(holders.size());
        }
    }
    return weights;
}

} // namespace

WordHolders::WordHolders(std::span<const Fingerprint* const> sources)
{
    for (std::size_t source = 0; source < sources.size(); ++source) {
        for (const Fingerprint::Word word : sources[source]->words())
            m_entries.emplace_back(word, source);
    }
    std::ranges::sort(m_entries);
}

std::span<const WordHolders::Entry> WordHolders::of(Fingerprint::Word word) const
{
    return {std::ranges::lower_bound(m_entries, word, {}, &Entry::first),
            std::ranges::upper_bound(m_entries, word, {}, &Entry::first)};
}

Alignment align(const std::vector<Fingerprint>& targets, std::span<const Fingerprint* const> sources)
{
    const Weights weights = weightsOf(targets, sources);
    std::vector<std::pair<std::pair<std::size_t, std::size_t>, double>> pairs(weights.begin(), weights.end());
    std::ranges::stable_sort(pairs, [](const auto& one, const auto& other) { return one.second > other.second; });
    Alignment alignment{std::vector<std::optional<std::size_t>>(targets.size())};
    std::vector<bool> isTaken(sources.size());
    double best = 0;
    double inOrder = 0;
    for (const auto& [pair, weight] : pairs) {
        const auto [target, source] = pair;
        inOrder += target == source ? weight : 0;
        if (!alignment.sources[target] && !isTaken[source]) {
            alignment.sources[target] = source;
            isTaken[source] = true;
            best += weight;
        }
    }
    for (std::size_t target = 0; target < targets.size(); ++target) {
        std::optional<std::size_t>& source = alignment.sources[target];
        if (targets.size() == sources.size() && inOrder >= 0.97 * best) {
            source = target;
        } else if (targets.size() == sources.size() && !source) {
            source = std::find(isTaken.begin(), isTaken.end(), false) - isTaken.begin();
            isTaken[*source] = true;
        }
        if (!source || targets[target].words().empty())
            continue;
        const auto shared = std::ranges::count_if(
            targets[target].words(), [&](Fingerprint::Word word) { return sources[*source]->contains(word); });
        alignment.overlap += static_cast<double>(shared) / static_cast<double>(targets[target].words().size());
    }
    return alignment;
}

} // namespace espalier::learn
