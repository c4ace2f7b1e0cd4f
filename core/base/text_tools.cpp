#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <numeric>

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

std::size_t sequenceLength(unsigned char lead)
{
    if (lead < 0x80)
        return 1;
    if (lead < 0xE0)
        return 2;
    return lead < 0xF0 ? 3 : 4;
}

char32_t decodeSequence(std::string_view bytes)
{
    const auto lead = static_cast<unsigned char>(bytes.front());
    char32_t codePoint = bytes.size() == 1 ? lead : lead & (0x7FU >> bytes.size());
    for (const char byte : bytes.substr(1))
        codePoint = codePoint << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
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

std::u32string decodeUtf8(std::string_view utf8)
{
    std::u32string result;
    while (!utf8.empty()) {
        const std::string_view sequence = utf8.substr(0, sequenceLength(static_cast<unsigned char>(utf8.front())));
        result += decodeSequence(sequence);
        utf8.remove_prefix(sequence.size());
    }
    return result;
}

void appendUtf8(std::string& target, char32_t codePoint)
{
    if (codePoint < 0x80) {
        target += static_cast<char>(codePoint);
        return;
    }
    unsigned following = 1U + (codePoint >= 0x800 ? 1U : 0U) + (codePoint >= 0x10000 ? 1U : 0U);
    target += static_cast<char>((0xFF80U >> following) | (codePoint >> (6 * following)));
    while (following-- > 0)
        target += static_cast<char>(0x80U | ((codePoint >> (6 * following)) & 0x3FU));
}

std::optional<std::size_t> firstInvalidUtf8(std::string_view bytes)
{
    constexpr std::array<char32_t, 5> shortestFor{0, 0, 0x80, 0x800, 0x10000};
    for (std::size_t at = 0; at < bytes.size();) {
        const auto lead = static_cast<unsigned char>(bytes[at]);
        const std::size_t length = sequenceLength(lead);
        const std::string_view sequence = bytes.substr(at, length);
        if (isUtf8Continuation(bytes[at]) || lead > 0xF4 || sequence.size() < length ||
            !std::ranges::all_of(sequence.substr(1), isUtf8Continuation))
            return at;
        const char32_t codePoint = decodeSequence(sequence);
        if (codePoint < shortestFor.at(length) || codePoint > 0x10FFFF || (codePoint >= 0xD800 && codePoint <= 0xDFFF))
            return at;
        at += length;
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

std::string csvLine(const std::vector<std::string>& cells)
{
    std::vector<std::string> fields;
    for (const std::string& cell : cells) {
        // A lone empty cell is quoted, or its row would read as a blank line.
        if (cell.find_first_of(",\"\r\n") == std::string::npos && !(cell.empty() && cells.size() == 1)) {
            fields.push_back(cell);
            continue;
        }
        std::string field = "\"";
        for (const char c : cell)
            field.append(c == '"' ? 2 : 1, c);
        fields.push_back(field + '"');
    }
    return joined(fields, ",") + '\n';
}

} // namespace espalier
