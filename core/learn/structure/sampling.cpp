#include "learn/structure/sampling.h"

#include <algorithm>

namespace espalier::learn {

std::size_t roundsToCompare(const Scope& scope)
{
    constexpr std::size_t cells = 25'000;
    return std::clamp<std::size_t>(cells / placesUnder(*scope.variables().front().place).size(), 60, 400);
}

RowNumbers sampleOf(const RowNumbers& rows, const Nodes& targets, std::size_t count)
{
    constexpr std::size_t mostCodes = 60;
    constexpr int enoughSightings = 2;
    std::map<std::pair<const Place*, std::string_view>, int> sightings;
    const auto showsSomethingRare = [&](const Node& record) {
        bool isRare = false;
        for (const Node* node : valuesUnder(record)) {
            const std::string_view code = node->place->tally.size() <= mostCodes ? *node->value : std::string_view();
            isRare |= sightings[{node->place, code}]++ < enoughSightings;
        }
        return isRare;
    };
    const std::size_t stride = 1 + rows.size() / count;
    std::size_t extras = 0;
    RowNumbers chosen;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const bool isRare = stride > 1 && targets[rows[i]] && showsSomethingRare(*targets[rows[i]]);
        if (i % stride == 0 || (isRare && extras++ < count))
            chosen.push_back(rows[i]);
    }
    return chosen;
}

double shareOf(const RowNumbers& sample, const RowNumbers& rows, const Nodes& targets)
{
    const auto valuesIn = [&](const RowNumbers& some) {
        std::size_t count = 0;
        for (const std::size_t row : some)
            count += std::max<std::size_t>(1, targets[row] ? valuesUnder(*targets[row]).size() : 0);
        return static_cast<double>(count);
    };
    return valuesIn(sample) / valuesIn(rows);
}

} // namespace espalier::learn
