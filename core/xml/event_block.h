#pragma once

#include "xml/events.h"

#include <cstdint>
#include <vector>

namespace espalier::xml {

struct Position {
    int line = 0;
    int column = 0;
};

/// Events that one thread has recorded for another. Text is copied. Names are not, so they must outlive the replay.
class EventBlock {
public:
    enum class Kind : std::uint8_t { Doctype, Start, End, Characters, Comment, Instruction };

    EventBlock() { m_text.reserve(usualBytes); }

    /// Whether it is worth handing over, or has no room for this much more text.
    [[nodiscard]] bool isFullFor(std::size_t bytes) const
    {
        return m_events.size() >= usualEvents || (!m_events.empty() && m_text.size() + bytes > m_text.capacity());
    }

    /// These two need !isFullFor() their text. An instruction has its target as the `name`.
    void add(Kind kind, Position position, std::string_view text = {}, std::string_view name = {});
    void add(Position position, const StartTag& tag, std::size_t valueBytes);

    /// Sets `position` before each event.
    void replay(Handler& handler, Position& position) const;
    void clear();

    double fractionRead = -1;

private:
    static constexpr std::size_t usualBytes = 1U << 18U;
    static constexpr std::size_t usualEvents = 1U << 13U;

    struct Event {
        Kind kind;
        Position position;
        std::uint32_t size;         ///< Of the text; for a start tag, the number of attributes.
        std::uint32_t bindings = 0; ///< Of a start tag.
    };

    std::vector<Event> m_events;
    std::vector<NameView> m_names;
    std::vector<Attribute> m_attributes;
    std::vector<NamespaceBinding> m_bindings;
    std::string m_text; ///< It grows only while the block is empty, as the attributes point into it.
};

} // namespace espalier::xml
