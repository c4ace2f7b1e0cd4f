#include "xml/scan/chunk.h"

#include "base/text_tools.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <libxml/chvalid.h>
#include <unicode/utf8.h>

namespace espalier::xml::scan {
namespace {

constexpr std::size_t stretchSize = 128;

/// The compiler's own vector type, which takes one instruction for all its bytes on any processor that has such.
/// A comparison gives -1 where it holds.
using Lanes = signed char __attribute__((vector_size(16)));

Lanes lanesAt(const char* bytes)
{
    Lanes lanes;
    std::memcpy(&lanes, bytes, sizeof lanes);
    return lanes;
}

/// It must be below 256.
int sumOf(Lanes lanes)
{
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(lanes);
    return static_cast<int>((halves[0] + halves[1]) * 0x0101010101010101U >> 56U);
}

struct Stretch {
    int lineFeeds = 0;
    bool isPlain = true; ///< Whether it has no control character, and nothing beyond ASCII.
};

Stretch surveyStretch(const char* bytes)
{
    Lanes lineFeeds{};
    Lanes unusual{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < stretchSize; i += sizeof(Lanes)) {
        const Lanes lanes = lanesAt(bytes + i);
        lineFeeds -= lanes == '\n';
        unusual -= (lanes < ' ') - (lanes == '\t');
    }
    return {sumOf(lineFeeds), sumOf(unusual - lineFeeds) == 0};
}

/// The size of the character that the text starts with, or 0 if it is broken, or XML does not allow it as it stands.
std::size_t sizeOfSoundCharacter(std::string_view text)
{
    std::size_t size = 0;
    UChar32 character = 0;
    U8_NEXT(text, size, text.size(), character);
    return character != '\r' && xmlIsCharQ(character) ? size : 0;
}

} // namespace

Position advanced(Position from, std::string_view text)
{
    const std::size_t lastLineFeed = text.rfind('\n');
    if (lastLineFeed == std::string_view::npos)
        return {from.line, from.column + static_cast<int>(codePointCount(text))};
    return {from.line + static_cast<int>(std::ranges::count(text, '\n')),
            static_cast<int>(codePointCount(text.substr(lastLineFeed)))};
}

bool Chunk::fill(std::string_view carried, Position start, InputFile& file, std::size_t count)
{
    m_bytes.resize(std::max(m_bytes.size(), carried.size() + count + stretchSize));
    m_size = carried.copy(m_bytes.data(), carried.size());
    const std::size_t added = file.read({m_bytes.data() + m_size, count});
    m_size += added;
    m_start = start;
    joinLineEnds();
    m_bytes[m_size] = '\0';
    survey();
    return added > 0;
}

/// It stops at a carriage return without a line feed, as that may still be to come.
void Chunk::joinLineEnds()
{
    const std::string_view all = bytes();
    std::size_t from = all.find('\r');
    std::size_t to = from;
    while (from < all.size()) {
        const bool isPair = all.substr(from).starts_with("\r\n");
        from += isPair ? 1 : 0;
        const std::size_t end = isPair ? std::min(all.find('\r', from), all.size()) : all.size();
        std::memmove(m_bytes.data() + to, all.data() + from, end - from);
        to += end - from;
        from = end;
        m_size = to;
    }
}

void Chunk::survey()
{
    m_lines.assign(1, m_start.line);
    m_soundSize = 0;
    for (std::size_t from = 0; from < m_size; from += stretchSize) {
        const Stretch stretch = surveyStretch(m_bytes.data() + from);
        const std::size_t end = std::min(from + stretchSize, m_size);
        m_lines.push_back(m_lines.back() + stretch.lineFeeds);
        if (stretch.isPlain)
            m_soundSize = end;
        while (m_soundSize < end) {
            const std::size_t size = sizeOfSoundCharacter(bytes().substr(m_soundSize));
            if (size == 0)
                return;
            m_soundSize += size;
        }
    }
}

int Chunk::lineAt(std::size_t offset) const
{
    constexpr Lanes indexes{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const char* stretch = m_bytes.data() + offset / stretchSize * stretchSize;
    const auto length = static_cast<signed char>(offset % stretchSize);
    Lanes lineFeeds{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < stretchSize; i += sizeof(Lanes))
        lineFeeds -= (lanesAt(stretch + i) == '\n') & (indexes + static_cast<signed char>(i) < length);
    return m_lines[offset / stretchSize] + sumOf(lineFeeds);
}

Position Chunk::positionAt(std::size_t offset) const
{
    const std::string_view before = bytes().substr(0, offset);
    const std::size_t lastLineFeed = before.rfind('\n');
    if (lastLineFeed == std::string_view::npos)
        return advanced(m_start, before);
    return advanced({lineAt(offset), 1}, before.substr(lastLineFeed + 1));
}

} // namespace espalier::xml::scan
