#include "learn/structure/alignment.h"

#include "base/decimal.h"
#include "base/text_tools.h"

namespace espalier::learn {
namespace {

/// A word that more records have tells nothing about which is meant.
constexpr std::size_t mostHolders = 64;

using Weights = std::map<std::pair<std::size_t, std::size_t>, double>;

Weights weightsOf(const std::vector<Fingerprint>& targets, const std::vector<Fingerprint>& sources)
{
    std::map<std::string_view, std::vector<std::size_t>> holders;
    for (std::size_t source = 0; source < sources.size(); ++source) {
        for (const std::string& word : sources[source])
            holders[word].push_back(source);
    }
    Weights weights;
    for (std::size_t target = 0; target < targets.size(); ++target) {
        for (const std::string& word : targets[target]) {
            const auto found = holders.find(word);
            if (found == holders.end() || found->second.size() > mostHolders)
                continue;
            for (const std::size_t source : found->second)
                weights[{target, source}] += static_cast<double>(std::min<std::size_t>(word.size(), 4)) /
                                             static_cast<double>(found->second.size());
        }
    }
    return weights;
}

} // namespace

void addToFingerprint(Fingerprint& fingerprint, const Node& node)
{
    if (!node.value)
        return;
    std::string withPoint = *node.value;
    std::ranges::replace(withPoint, ',', '.');
    if (const decimal::Numeral numeral = decimal::canonical(withPoint)) {
        fingerprint.insert(*numeral);
        return;
    }
    std::string whole;
    std::string word;
    for (const char c : asciiLowered(*node.value) + ' ') {
        if (const auto byte = static_cast<unsigned char>(c); byte > 127 || std::isalnum(byte) != 0) {
            word += c;
        } else if (!word.empty()) {
            whole += word;
            fingerprint.insert(decimal::canonical(word).value_or(word));
            word.clear();
        }
    }
    if (!whole.empty())
        fingerprint.insert(whole);
}

Alignment align(const std::vector<Fingerprint>& targets, const std::vector<Fingerprint>& sources)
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
        if (!source || targets[target].empty())
            continue;
        const auto shared = std::ranges::count_if(
            targets[target], [&](const std::string& word) { return sources[*source].contains(word); });
        alignment.overlap += static_cast<double>(shared) / static_cast<double>(targets[target].size());
    }
    return alignment;
}

} // namespace espalier::learn
