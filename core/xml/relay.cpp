#include "xml/relay.h"

#include "xml/parser_context.h"

#include <thread>

namespace espalier::xml {

EventBlock& Relay::blockWithRoomFor(std::size_t bytes)
{
    if (EventBlock& block = m_ring[m_recorded % m_ring.size()].block; block.isFullFor(bytes)) {
        block.fractionRead = m_fractionRead;
        std::unique_lock lock(m_mutex);
        ++m_recorded;
        m_changed.notify_one();
        m_changed.wait(lock, [this] { return m_recorded - m_replayed < m_ring.size() || m_isAbandoned; });
        if (m_isAbandoned)
            throw Cancelled();
    }
    return m_ring[m_recorded % m_ring.size()].block;
}

void Relay::record(EventBlock::Kind kind, std::string_view text, std::string_view name)
{
    blockWithRoomFor(text.size()).add(kind, m_parser->position(), text, name);
}

void Relay::instruction(std::string_view target, std::string_view data)
{
    record(EventBlock::Kind::Instruction, data, target);
}

void Relay::startElement(const StartTag& tag)
{
    std::size_t bytes = 0;
    for (const Attribute& attribute : tag.attributes)
        bytes += attribute.value.size();
    blockWithRoomFor(bytes).add(m_parser->position(), tag, bytes);
}

void Relay::replayAll(Handler& handler)
{
    std::unique_lock lock(m_mutex);
    while (true) {
        m_changed.wait(lock, [this] { return m_replayed < m_recorded || m_hasEnded; });
        if (m_replayed == m_recorded)
            return;
        lock.unlock();
        EventBlock& block = m_ring[m_replayed % m_ring.size()].block;
        block.replay(handler, m_position);
        m_monitor.progress(Stage::Reading, block.fractionRead);
        block.clear();
        lock.lock();
        ++m_replayed;
        m_changed.notify_one();
    }
}

void Relay::run(const ParserContext& parser, const std::function<void()>& parse, Handler& handler)
{
    m_parser = &parser;
    m_file = parser.where().file;
    const std::jthread parsing([&] {
        try {
            parse();
        } catch (...) {
            m_thrown = std::current_exception();
        }
        const std::scoped_lock lock(m_mutex);
        ++m_recorded;
        m_hasEnded = true;
        m_changed.notify_one();
    });
    try {
        handler.startDocument(*this);
        replayAll(handler);
    } catch (...) {
        const std::scoped_lock lock(m_mutex);
        m_isAbandoned = true;
        m_changed.notify_one();
        rethrowAt(std::current_exception(), where());
    }
    if (m_thrown)
        std::rethrow_exception(m_thrown);
    handler.endDocument();
}

} // namespace espalier::xml
