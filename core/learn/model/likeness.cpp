#include "learn/model/likeness.h"

#include "authoring/draft/terms.h"
#include "base/text_tools.h"

#include <set>

namespace espalier::learn {
namespace {

bool isVowel(char letter)
{
    return std::string_view("aeiou").find(letter) != std::string_view::npos;
}

/// Whether the word's letters are left of the other when some are dropped: mostly vowels, or the ending.
bool abbreviates(std::string_view brief, std::string_view word)
{
    if (brief.size() < 2 || brief.front() != word.front())
        return false;
    if (word.starts_with(brief))
        return brief.size() >= 3;
    if (std::ranges::any_of(brief.substr(1), isVowel))
        return false;
    std::size_t kept = 0;
    std::size_t consonants = 0;
    for (const char letter : word) {
        kept += kept < brief.size() && brief[kept] == letter ? 1 : 0;
        consonants += isVowel(letter) ? 0 : 1;
    }
    return kept == brief.size() && consonants <= brief.size() + (brief.size() > 2 ? 2 : 0);
}

double likenessOfWords(const std::string& first, const std::string& second)
{
    if (first == second)
        return 1;
    const bool isFirstShorter = first.size() < second.size();
    if (abbreviates(isFirstShorter ? first : second, isFirstShorter ? second : first))
        return 0.85;
    const auto stem = static_cast<std::size_t>(std::ranges::mismatch(first, second).in1 - first.begin());
    return stem >= 5 && stem + 3 >= std::min(first.size(), second.size()) ? 0.8 : 0;
}

std::set<std::string> longWordsOf(std::string_view prose)
{
    std::set<std::string> words;
    for (std::string_view word : splitTokens(prose)) {
        word = word.substr(0, word.find_first_of(".,;:"));
        if (word.size() > 3)
            words.insert(asciiLowered(word));
    }
    return words;
}

} // namespace

CommonWords commonWordsOf(const schema::Schema& schema)
{
    constexpr std::size_t fewestUses = 15;
    constexpr std::size_t namesPerUse = 25;
    std::set<std::string_view> names;
    std::map<std::string, std::size_t> uses;
    for (const schema::Element& element : schema.elements) {
        for (const std::string& word :
             names.insert(element.name.local).second ? authoring::wordsOfName(element.name.local) : NameWords())
            ++uses[word];
    }
    CommonWords common;
    for (const auto& [word, count] : uses) {
        if (count >= std::max(fewestUses, names.size() / namesPerUse))
            common.insert(word);
    }
    return common;
}

double likeness(const NameWords& first, const NameWords& second, const CommonWords& common)
{
    if (first.empty() || second.empty())
        return 0;
    if (joined(first, "") == joined(second, ""))
        return 1;
    double found = 0;
    double all = 0;
    for (const auto& [words, others] : {std::tie(first, second), std::tie(second, first)}) {
        for (const std::string& word : words) {
            double best = 0;
            for (const std::string& other : others)
                best = std::max(best, likenessOfWords(word, other));
            const double weight = common.contains(word) ? 0.3 : 1;
            found += weight * best;
            all += weight;
        }
    }
    return found / all;
}

double likenessOfPaths(const authoring::NodePath& first, const authoring::NodePath& second, const CommonWords& common)
{
    const auto own = [](const authoring::NodePath& path) {
        return authoring::wordsOfName(authoring::lastStepOf(path));
    };
    const auto withParent = [&](const authoring::NodePath& path) {
        NameWords words = own(authoring::parentOf(path));
        std::ranges::copy(own(path), std::back_inserter(words));
        return words;
    };
    return std::max({likeness(own(first), own(second), common), 0.95 * likeness(withParent(first), own(second), common),
                     0.95 * likeness(own(first), withParent(second), common)});
}

double likenessOfProse(std::string_view first, std::string_view second)
{
    const std::set<std::string> one = longWordsOf(first);
    const std::set<std::string> other = longWordsOf(second);
    if (one.size() < 2 || other.size() < 2)
        return 0;
    const auto shared = std::ranges::count_if(one, [&](const std::string& word) { return other.contains(word); });
    return 2.0 * static_cast<double>(shared) / static_cast<double>(one.size() + other.size());
}

std::string briefNameAfter(const std::string& step)
{
    constexpr std::size_t longestName = 14;
    constexpr std::size_t shortestEnding = 5;
    const std::string name = authoring::nameAfter(step);
    for (std::size_t start = name.size() - shortestEnding; name.size() > longestName && start > 0; --start) {
        if (name[start] >= 'A' && name[start] <= 'Z' && name[start - 1] >= 'a')
            return authoring::nameAfter(name.substr(start));
    }
    return name;
}

} // namespace espalier::learn
