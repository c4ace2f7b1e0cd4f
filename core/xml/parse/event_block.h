#pragma once

#include "xml/events.h"

#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

namespace espalier::xml {

/// Events that one thread has recorded for another. Text is copied. Names are not, so they must outlive the replay.
///
/// Most of its cost is the passage of memory between the cores, so all is packed into one run of bytes.
class EventBlock {
public:
    enum class Kind : std::uint8_t { Doctype, Start, PlainStart, End, Characters, Comment, Instruction };

    /// The most that a start tag takes.
    [[nodiscard]] static std::size_t sizeOf(const StartTag& tag);
    /// The most that any other event takes.
    [[nodiscard]] static std::size_t sizeOf(std::string_view text)
    {
        return headSize + sizeof(std::string_view) + text.size();
    }

    [[nodiscard]] bool hasRoomFor(std::size_t bytes) const { return m_size + bytes <= m_bytes.size(); }
    /// Drops the events.
    void clearFor(std::size_t bytes);

    // These need room.
    void add(Position position, const StartTag& tag);
    void add(Kind kind, Position position, std::string_view text)
    {
        putHead(kind, position, text.size());
        putText(text);
    }
    void addInstruction(Position position, std::string_view target, std::string_view data);

    /// Sets `position` before each event.
    void replay(Handler& handler, Position& position) const;

    double fractionRead = -1;

private:
    /// An event starts with its position, and with one number for its kind and the size of its text or its attributes.
    static constexpr std::size_t headSize = sizeof(Position) + sizeof(std::uint32_t);
    static constexpr std::size_t kindCount = 8;

    template <typename Value>
    void put(const Value& value)
    {
        std::memcpy(m_bytes.data() + m_size, &value, sizeof value);
        m_size += sizeof value;
    }

    void putHead(Kind kind, Position position, std::size_t size)
    {
        if (size > std::numeric_limits<std::uint32_t>::max() / kindCount)
            throw std::bad_alloc();
        put(position);
        put(static_cast<std::uint32_t>(size * kindCount + static_cast<std::size_t>(kind)));
    }

    void putText(std::string_view text) { m_size += text.copy(m_bytes.data() + m_size, text.size()); }

    std::vector<char> m_bytes;
    std::size_t m_size = 0;
};

} // namespace espalier::xml
