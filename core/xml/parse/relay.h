#pragma once

#include "base/conveyor.h"
#include "xml/parse/event_block.h"

namespace espalier::xml {

class ParserContext;

/// Lets a parser run on a thread of its own. To the parser this is the handler, and to the real handler the locator.
class Relay final : public Handler, public Locator {
public:
    explicit Relay(const Monitor& monitor) : m_monitor(monitor) {}

    /// The parser's, which notes how far it has come.
    [[nodiscard]] const Monitor& parserMonitor() const { return m_parserMonitor; }
    /// Runs `parse` on another thread, and gives its events to the handler on this one. What either throws is thrown
    /// here.
    void run(const ParserContext& parser, const std::function<void()>& parse, Handler& handler);

    void doctype(std::string_view text) override { record(EventBlock::Kind::Doctype, text); }
    void startElement(const StartTag& tag) override;
    void endElement() override { record(EventBlock::Kind::End); }
    void characters(std::string_view text) override { record(EventBlock::Kind::Characters, text); }
    void comment(std::string_view text) override { record(EventBlock::Kind::Comment, text); }
    void instruction(std::string_view target, std::string_view data) override;

    [[nodiscard]] int line() const override { return m_position.line; }
    [[nodiscard]] Span where() const override { return {m_file, m_position.line, m_position.column}; }

private:
    void record(EventBlock::Kind kind, std::string_view text = {});
    EventBlock& blockWithRoomFor(std::size_t bytes);

    const Monitor& m_monitor;
    const ParserContext* m_parser = nullptr;
    double m_fractionRead = -1;
    Monitor m_parserMonitor{.onProgress = [this](Stage, double fraction) { m_fractionRead = fraction; }};
    std::string m_file;
    Conveyor<EventBlock> m_conveyor;
    EventBlock* m_filling = &m_conveyor.filling();
    alignas(64) Position m_position; ///< On a cache line of its own, as the other thread changes it with each event.
};

} // namespace espalier::xml
