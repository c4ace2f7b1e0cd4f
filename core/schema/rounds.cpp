#include "schema/rounds.h"

#include <algorithm>
#include <map>
#include <set>

namespace espalier::schema {
namespace {

/// The children that one batch gives to a sequence, each with the part that takes it, in the order of the parts.
using Gift = std::vector<std::pair<std::size_t, Rank*>>;

void addToGifts(const Particle& particle, std::size_t part, std::vector<std::vector<Rank>>& ranks,
                std::map<std::int64_t, Gift>& gifts)
{
    for (std::size_t i = 0; particle.kind == Particle::Kind::Slot && i < ranks[particle.slot].size(); ++i)
        gifts[ranks[particle.slot][i].batch].emplace_back(part, &ranks[particle.slot][i]);
    for (const Particle& child : particle.children)
        addToGifts(child, part, ranks, gifts);
}

void joinRounds(const std::vector<Particle>& parts, std::vector<std::vector<Rank>>& ranks)
{
    std::map<std::int64_t, Gift> gifts;
    for (std::size_t part = 0; part < parts.size(); ++part)
        addToGifts(parts[part], part, ranks, gifts);
    std::set<std::pair<std::size_t, std::int64_t>> lone;
    for (const auto& [batch, gift] : gifts) {
        if (gift.size() == 1)
            lone.emplace(gift.front().first, batch);
    }
    // Nothing belongs together, as among the children of a copy, which must keep their order.
    if (lone.size() == gifts.size())
        return;
    const auto rankOf = [](const Gift::value_type& child) { return *child.second; };
    for (auto& [batch, gift] : gifts) {
        std::vector<std::size_t> counts(parts.size());
        std::size_t rounds = 1;
        for (const auto& [part, rank] : gift) {
            if (++counts[part] > rounds && parts[part].kind == Particle::Kind::Slot && parts[part].occurs.max == 1)
                ++rounds;
        }
        bool isAstray = !std::ranges::is_sorted(gift, {}, rankOf);
        const Rank last = rankOf(std::ranges::max(gift, {}, rankOf));
        for (std::size_t part = 0; part < parts.size(); ++part) {
            for (auto donor = lone.upper_bound({part, batch});
                 !isNullable(parts[part]) && counts[part]++ < rounds && donor != lone.end() && donor->first == part;
                 donor = lone.erase(donor)) {
                *gifts.extract(donor->second).mapped().front().second = last;
                isAstray = true;
            }
        }
        // Children of one rank stand in the order of their slots.
        for (std::size_t i = 0; isAstray && rounds == 1 && i < gift.size(); ++i)
            *gift[i].second = last;
    }
}

} // namespace

void keepRoundsTogether(const Particle& particle, std::vector<std::vector<Rank>>& ranksBySlot, bool isRepeated)
{
    isRepeated = isRepeated || particle.occurs.max > 1;
    if (isRepeated && particle.kind == Particle::Kind::Sequence && particle.children.size() > 1 &&
        !std::ranges::all_of(particle.children, isNullable)) {
        joinRounds(particle.children, ranksBySlot);
        return;
    }
    for (const Particle& child : particle.children)
        keepRoundsTogether(child, ranksBySlot, isRepeated);
}

} // namespace espalier::schema
