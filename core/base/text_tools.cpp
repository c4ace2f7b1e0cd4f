#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <csv.h>
#include <numeric>
#include <unicode/utf8.h>

namespace espalier {
namespace {

/// Edits that turn one word into the other, where swapping two neighbours counts as one.
std::size_t editDistance(std::string_view a, std::string_view b)
{
    std::vector<std::size_t> twoBack(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> current(b.size() + 1);
    std::iota(previous.begin(), previous.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        current[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t substitution = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            current[j] = std::min({previous[j] + 1, current[j - 1] + 1, substitution});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                current[j] = std::min(current[j], twoBack[j - 2] + 1);
        }
        twoBack.swap(previous);
        previous.swap(current);
    }
    return previous.back();
}

/// Steps over the character at this offset. It is negative if the bytes there are not well-formed.
UChar32 takeCodePoint(std::string_view utf8, std::size_t& at)
{
    UChar32 codePoint = 0;
    U8_NEXT(utf8, at, utf8.size(), codePoint);
    return codePoint;
}

} // namespace

bool isBlank(std::string_view text)
{
    return std::ranges::all_of(text, isSpace);
}

std::string_view trimmed(std::string_view text)
{
    while (!text.empty() && isSpace(text.front()))
        text.remove_prefix(1);
    while (!text.empty() && isSpace(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string collapsed(std::string_view text)
{
    std::string result;
    for (const char c : trimmed(text)) {
        if (!isSpace(c))
            result += c;
        else if (result.back() != ' ')
            result += ' ';
    }
    return result;
}

std::vector<std::string_view> splitTokens(std::string_view text)
{
    std::vector<std::string_view> tokens;
    for (text = trimmed(text); !text.empty(); text = trimmed(text.substr(tokens.back().size())))
        tokens.emplace_back(text.begin(), std::ranges::find_if(text, isSpace));
    return tokens;
}

std::vector<std::string_view> split(std::string_view text, char separator)
{
    std::vector<std::string_view> parts;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator)
{
    std::string result;
    for (const std::string& part : parts) {
        if (&part != parts.data())
            result += separator;
        result += part;
    }
    return result;
}

std::string asciiLowered(std::string_view text)
{
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    }
    return result;
}

std::size_t codePointCount(std::string_view utf8)
{
    return utf8.size() - static_cast<std::size_t>(std::ranges::count_if(utf8, isUtf8Continuation));
}

void decodeUtf8(std::string_view utf8, std::u32string& characters)
{
    characters.resize(utf8.size());
    std::size_t count = 0;
    for (std::size_t at = 0; at < utf8.size();) {
        const UChar32 codePoint = U8_IS_SINGLE(utf8[at]) ? UChar32{utf8[at++]} : takeCodePoint(utf8, at);
        characters[count++] = codePoint < 0 ? U'\uFFFD' : static_cast<char32_t>(codePoint);
    }
    characters.resize(count);
}

std::u32string decodeUtf8(std::string_view utf8)
{
    std::u32string characters;
    decodeUtf8(utf8, characters);
    return characters;
}

void appendUtf8(std::string& target, char32_t codePoint)
{
    std::array<char, U8_MAX_LENGTH> bytes{};
    std::size_t size = 0;
    U8_APPEND_UNSAFE(bytes, size, codePoint);
    target.append(bytes.data(), size);
}

std::optional<std::size_t> firstInvalidUtf8(std::string_view bytes)
{
    for (std::size_t at = 0; at < bytes.size();) {
        if (const std::size_t start = at; takeCodePoint(bytes, at) < 0)
            return start;
    }
    return std::nullopt;
}

std::string inQuotes(std::string_view value)
{
    constexpr std::size_t mostBytes = 120;
    std::size_t shown = std::min(value.size(), mostBytes);
    while (shown > 0 && shown < value.size() && isUtf8Continuation(value[shown]))
        --shown;
    std::string result = "\"";
    for (const char c : value.substr(0, shown)) {
        if (c == '\n')
            result += "\\n";
        else if (c == '\t')
            result += "\\t";
        else if (static_cast<unsigned char>(c) < ' ')
            result += "\uFFFD";
        else
            result += c;
    }
    return result + (shown < value.size() ? "…\"" : "\"");
}

std::string listed(std::vector<std::string> names)
{
    constexpr std::size_t most = 12;
    if (names.size() > most) {
        names.resize(most);
        names.emplace_back("…");
    }
    return joined(names, ", ");
}

std::optional<std::string> closestName(std::string_view name, const std::vector<std::string>& candidates)
{
    constexpr std::size_t longestCompared = 200;
    if (name.size() > longestCompared)
        return std::nullopt;
    const std::string wanted = asciiLowered(name);
    std::optional<std::string> best;
    std::size_t bestDistance = std::max<std::size_t>(name.size() / 3, 1) + 1;
    for (const std::string& candidate : candidates) {
        const std::size_t distance = editDistance(wanted, asciiLowered(candidate));
        if (distance < bestDistance && distance < std::max(name.size(), candidate.size())) {
            bestDistance = distance;
            best = candidate;
        }
    }
    return best;
}

std::string csvLine(const std::vector<std::string>& cells, char separator)
{
    const std::string special{separator, '"', '\r', '\n'};
    std::string line;
    for (const std::string& cell : cells) {
        if (&cell != cells.data())
            line += separator;
        // A lone empty cell is quoted, or its row would read as a blank line.
        if (cell.find_first_of(special) == std::string::npos && !(cell.empty() && cells.size() == 1)) {
            line += cell;
            continue;
        }
        const std::size_t start = line.size();
        line.resize(start + 2 * cell.size() + 2);
        line.resize(start + csv_write(&line[start], line.size() - start, cell.data(), cell.size()));
    }
    return line + '\n';
}

} // namespace espalier
