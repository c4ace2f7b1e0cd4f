#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

namespace espalier {

constexpr bool isSpace(char c)
{
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}
constexpr bool isDigit(char c)
{
    return c >= '0' && c <= '9';
}
constexpr bool isUtf8Continuation(char c)
{
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

inline bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words)
{
    return std::ranges::find(words, word) != words.end();
}

/// A quick test that is true for any text with whitespace, and for few others.
inline bool mayHoldSpace(std::string_view text)
{
    return std::ranges::any_of(text, [](unsigned char c) { return c <= ' '; });
}
bool isBlank(std::string_view text);
std::string_view trimmed(std::string_view text);
/// The text without leading and trailing whitespace, and with each inner run of it as one space.
std::string collapsed(std::string_view text);
std::vector<std::string_view> splitTokens(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& parts, std::string_view separator);
std::string asciiLowered(std::string_view text);

std::size_t codePointCount(std::string_view utf8);
std::u32string decodeUtf8(std::string_view utf8);
/// The same in memory that is there already.
void decodeUtf8(std::string_view utf8, std::u32string& characters);
void appendUtf8(std::string& target, char32_t codePoint);
/// The offset of the first byte that is not well-formed UTF-8.
std::optional<std::size_t> firstInvalidUtf8(std::string_view bytes);

/// A value as a message shows it: in quotes, on one line, and cut short if it is long.
std::string inQuotes(std::string_view value);
/// Up to a dozen names for a message, with an ellipsis for the rest.
std::string listed(std::vector<std::string> names);
/// The candidate that `name` is most likely a misspelling of.
std::optional<std::string> closestName(std::string_view name, const std::vector<std::string>& candidates);

/// One line of RFC 4180 CSV, ended by a line feed.
std::string csvLine(const std::vector<std::string>& cells, char separator = ',');

/// Lets a hash container of strings be searched by a view, without a copy.
struct StringHash {
    using is_transparent = void; // NOLINT(readability-identifier-naming): the standard library's name
    std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>{}(text); }
};
using StringSet = std::unordered_set<std::string, StringHash, std::equal_to<>>;

} // namespace espalier
