#include "learn/model/fingerprint.h"

#include "base/decimal.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::learn {
namespace {

Fingerprint::Word wordFor(std::string_view text)
{
    return 8 * StringHash()(text) + std::min<std::size_t>(text.size(), 4);
}

std::vector<Fingerprint::Word> wordsOf(std::string_view value)
{
    std::string withPoint(value);
    std::ranges::replace(withPoint, ',', '.');
    if (const decimal::Numeral numeral = decimal::canonical(withPoint))
        return {wordFor(*numeral)};
    std::vector<Fingerprint::Word> words;
    std::string whole;
    std::string word;
    for (const char c : asciiLowered(value) + ' ') {
        if (const auto byte = static_cast<unsigned char>(c); byte > 127 || std::isalnum(byte) != 0) {
            word += c;
        } else if (!word.empty()) {
            whole += word;
            words.push_back(wordFor(decimal::canonical(word).value_or(word)));
            word.clear();
        }
    }
    // The decimals in a list, such as a pair of coordinates.
    std::string list(value);
    std::ranges::replace_if(
        list, [](char c) { return c == ',' || c == ';'; }, ' ');
    for (const std::string_view member : splitTokens(list)) {
        if (const decimal::Numeral numeral = decimal::canonical(member))
            words.push_back(wordFor(*numeral));
    }
    if (!whole.empty())
        words.push_back(wordFor(whole));
    return words;
}

} // namespace

Fingerprint::Fingerprint(std::string_view value) : Fingerprint(wordsOf(value)) {}

Fingerprint::Fingerprint(std::vector<Word> words) : m_words(std::move(words))
{
    std::ranges::sort(m_words);
    m_words.erase(std::unique(m_words.begin(), m_words.end()), m_words.end());
}

bool Fingerprint::contains(Word word) const
{
    return std::ranges::binary_search(m_words, word);
}

} // namespace espalier::learn
