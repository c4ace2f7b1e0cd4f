#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace espalier::learn {

/// The values of a record, and their words, in a form that most changes of text, number and date leave alone.
class Fingerprint {
public:
    /// Stands for a text by its hash, with its length in the lowest bits.
    using Word = std::uint64_t;

    /// Up to 4, beyond which a word tells no more.
    static std::size_t lengthOf(Word word) { return word % 8; }

    Fingerprint() = default;
    explicit Fingerprint(std::string_view value);
    /// Each stays once.
    explicit Fingerprint(std::vector<Word> words);

    [[nodiscard]] std::span<const Word> words() const { return m_words; }
    [[nodiscard]] bool contains(Word word) const;

private:
    std::vector<Word> m_words; ///< Sorted.
};

} // namespace espalier::learn
