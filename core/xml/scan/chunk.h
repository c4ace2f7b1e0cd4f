#pragma once

#include "base/input_file.h"
#include "xml/events.h"

#include <vector>

namespace espalier::xml::scan {

/// Where one stands after the text.
Position advanced(Position from, std::string_view text);

/// A part of a UTF-8 file in memory, with its line ends made line feeds, and the places of its lines.
class Chunk {
public:
    /// Starts with bytes that were read before, and adds up to `count` from the file. Returns whether there were any.
    bool fill(std::string_view carried, Position start, InputFile& file, std::size_t count);

    /// All of it. A zero byte follows, and a few more bytes can be read after that.
    [[nodiscard]] std::string_view bytes() const { return {m_bytes.data(), m_size}; }
    /// How far the bytes are characters that XML allows.
    [[nodiscard]] std::size_t soundSize() const { return m_soundSize; }

    [[nodiscard]] Position start() const { return m_start; }
    /// These need an offset within the sound bytes. The first is the quicker.
    [[nodiscard]] int lineAt(std::size_t offset) const;
    [[nodiscard]] Position positionAt(std::size_t offset) const;

private:
    void joinLineEnds();
    void survey();

    std::vector<char> m_bytes;
    std::size_t m_size = 0;
    std::size_t m_soundSize = 0;
    Position m_start;
    std::vector<int> m_lines; ///< At the start of each stretch of a fixed size.
};

} // namespace espalier::xml::scan
