#include "xml/parse/relay.h"

#include "xml/parse/parser_context.h"

namespace espalier::xml {

EventBlock& Relay::blockWithRoomFor(std::size_t bytes)
{
    if (!m_filling->hasRoomFor(bytes)) {
        m_filling->fractionRead = m_fractionRead;
        m_conveyor.handOver();
        m_filling = &m_conveyor.filling();
        m_filling->clearFor(bytes);
    }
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

void Relay::run(const ParserContext& parser, const std::function<void()>& parse, Handler& handler)
{
    m_parser = &parser;
    m_file = parser.where().file;
    handler.startDocument(*this);
    try {
        m_conveyor.run(NewThreadFor::Producer, parse, [&](const EventBlock& block) {
            block.replay(handler, m_position);
            m_monitor.progress(Stage::Reading, block.fractionRead);
        });
    } catch (const Failure&) {
        rethrowAt(std::current_exception(), where());
    }
    handler.endDocument();
}

} // namespace espalier::xml
