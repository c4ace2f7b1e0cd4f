#include "authoring/model/diff.h"

#include <algorithm>
#include <span>

namespace espalier::authoring {
namespace {

using Words = std::span<const std::string_view>;

/// Myers' greedy algorithm. In round d, entry i is the furthest that i deletions and d - i insertions get in `before`.
class Frontiers {
public:
    Frontiers(Words before, Words after) : m_before(before), m_after(after) {}

    std::vector<Kept> solve()
    {
        constexpr std::size_t mostDifferences = 3000;
        for (std::size_t round = 0; round <= mostDifferences; ++round) {
            m_rounds.emplace_back(round + 1);
            for (std::size_t deletions = 0; deletions <= round; ++deletions) {
                Kept at = start(round, deletions);
                while (at.before < m_before.size() && at.after < m_after.size() &&
                       m_before[at.before] == m_after[at.after])
                    at = {at.before + 1, at.after + 1};
                m_rounds[round][deletions] = at.before;
                if (at.before == m_before.size() && at.after == m_after.size())
                    return traceBack(deletions);
            }
        }
        return {};
    }

private:
    [[nodiscard]] bool endsInDeletion(std::size_t round, std::size_t deletions) const
    {
        return deletions > 0 &&
               (deletions == round || m_rounds[round - 1][deletions - 1] >= m_rounds[round - 1][deletions]);
    }

    [[nodiscard]] Kept start(std::size_t round, std::size_t deletions) const
    {
        if (round == 0)
            return {};
        const std::vector<std::size_t>& last = m_rounds[round - 1];
        const std::size_t before = endsInDeletion(round, deletions) ? last[deletions - 1] + 1 : last[deletions];
        return {before, before + round - 2 * deletions};
    }

    [[nodiscard]] std::vector<Kept> traceBack(std::size_t deletions) const
    {
        std::vector<Kept> kept;
        for (std::size_t round = m_rounds.size(); round-- > 0;) {
            const Kept first = start(round, deletions);
            for (std::size_t run = m_rounds[round][deletions] - first.before; run-- > 0;)
                kept.push_back({first.before + run, first.after + run});
            deletions -= endsInDeletion(round, deletions) ? 1 : 0;
        }
        std::ranges::reverse(kept);
        return kept;
    }

    Words m_before;
    Words m_after;
    std::vector<std::vector<std::size_t>> m_rounds;
};

} // namespace

std::vector<Kept> commonWords(const std::vector<std::string_view>& before, const std::vector<std::string_view>& after)
{
    const std::size_t shorter = std::min(before.size(), after.size());
    std::vector<Kept> kept;
    std::size_t head = 0;
    for (; head < shorter && before[head] == after[head]; ++head)
        kept.push_back({head, head});
    std::size_t tail = 0;
    while (head + tail < shorter && before[before.size() - 1 - tail] == after[after.size() - 1 - tail])
        ++tail;

    const auto middle = [&](Words words) { return words.subspan(head, words.size() - head - tail); };
    if (head + tail < shorter) {
        for (const Kept word : Frontiers(middle(before), middle(after)).solve())
            kept.push_back({head + word.before, head + word.after});
    }
    for (std::size_t left = tail + 1; left-- > 0;)
        kept.push_back({before.size() - left, after.size() - left});
    return kept;
}

} // namespace espalier::authoring
