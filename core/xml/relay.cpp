#include "xml/relay.h"

#include "xml/parser_context.h"

#include <thread>

namespace espalier::xml {

void Relay::startBlock(std::size_t bytes)
{
    m_filling->fractionRead = m_fractionRead;
    std::unique_lock lock(m_mutex);
    ++m_recorded;
    m_changed.notify_one();
    m_changed.wait(lock, [this] { return m_recorded - m_replayed < m_ring.size() || m_isAbandoned; });
    if (m_isAbandoned)
        throw Cancelled();
    m_filling = &m_ring[m_recorded % m_ring.size()].block;
    m_filling->clearFor(bytes);
}

EventBlock& Relay::blockWithRoomFor(std::size_t bytes)
{
    if (!m_filling->hasRoomFor(bytes))
        startBlock(bytes);
    return *m_filling;
}

void Relay::record(EventBlock::Kind kind, std::string_view text)
{
    blockWithRoomFor(EventBlock::sizeOf(text)).add(kind, m_parser->position(), text);
}

void Relay::instruction(std::string_view target, std::string_view data)
{
    blockWithRoomFor(EventBlock::sizeOf(data)).addInstruction(m_parser->position(), target, data);
}

void Relay::startElement(const StartTag& tag)
{
    blockWithRoomFor(EventBlock::sizeOf(tag)).add(m_parser->position(), tag);
}

void Relay::replayAll(Handler& handler)
{
    std::unique_lock lock(m_mutex);
    while (true) {
        m_changed.wait(lock, [this] { return m_replayed < m_recorded || m_hasEnded; });
        if (m_replayed == m_recorded)
            return;
        lock.unlock();
        const EventBlock& block = m_ring[m_replayed % m_ring.size()].block;
        block.replay(handler, m_position);
        m_monitor.progress(Stage::Reading, block.fractionRead);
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
