#include "xml/parse/relay.h"

#include "base/conveyor.h"
#include "xml/parse/document_reader.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

namespace espalier::xml {
namespace {

/// Events that one thread has recorded for another. Text is copied. Names are not, as they last as long as the reader.
///
/// Most of its cost is the passage of memory between the cores, so all is packed into one run of bytes. An event starts
/// with its position, and with one number for its kind and the size of its text or its attributes.
struct EventBlock {
    enum Kind : std::uint8_t { Doctype, Start, PlainStart, End, Characters, Comment, Instruction };
    static constexpr std::size_t kindCount = 8;

    std::vector<char> bytes;
    std::size_t size = 0; ///< Of the events that are whole.
    double fractionRead = -1;
};

/// The parser's side.
class Recorder final : public Handler {
public:
    Recorder(const std::filesystem::path& path, const ReadOptions& options, Conveyor<EventBlock>& conveyor)
        : m_conveyor(conveyor), m_reader(path, *this, options, m_monitor)
    {
    }

    [[nodiscard]] DocumentReader& reader() { return m_reader; }

    void doctype(std::string_view text) override { record(EventBlock::Doctype, text); }
    void endElement() override { record(EventBlock::End, {}); }
    void characters(std::string_view text) override { record(EventBlock::Characters, text); }
    void comment(std::string_view text) override { record(EventBlock::Comment, text); }
    void instruction(std::string_view target, std::string_view data) override
    {
        record(EventBlock::Instruction, data, target);
    }

    void startElement(const StartTag& tag) override
    {
        const auto isPlain = [](const NameView& name) { return name.prefix.empty() && name.uri.empty(); };
        const bool hasNamespaces = !isPlain(tag.name) || !tag.bindings.empty() ||
                                   !std::ranges::all_of(tag.attributes, isPlain, &Attribute::name);
        const auto putName = [&](const NameView& name) { hasNamespaces ? put(name) : put(name.local); };
        beginEvent(hasNamespaces ? EventBlock::Start : EventBlock::PlainStart, tag.attributes.size());
        putName(tag.name);
        for (const Attribute& attribute : tag.attributes) {
            putName(attribute.name);
            put(attribute.isDefault, static_cast<std::uint32_t>(attribute.value.size()));
            putText(attribute.value);
        }
        if (hasNamespaces)
            put(tag.bindings.size());
        for (const NamespaceBinding& binding : tag.bindings)
            put(binding);
        endEvent();
    }

private:
    static constexpr std::size_t usualBytes = 1U << 18U;

    void record(EventBlock::Kind kind, std::string_view text, const auto&... more)
    {
        beginEvent(kind, text.size());
        putText(text);
        (put(more), ...);
        endEvent();
    }

    void beginEvent(EventBlock::Kind kind, std::size_t size)
    {
        if (size > std::numeric_limits<std::uint32_t>::max() / EventBlock::kindCount)
            throw std::bad_alloc();
        put(m_reader.position(), static_cast<std::uint32_t>(size * EventBlock::kindCount + kind));
    }

    /// A block goes while it still has room for most events, so it seldom has to grow.
    void endEvent()
    {
        m_block->size = m_size;
        if (m_size < usualBytes - usualBytes / 16)
            return;
        m_block->fractionRead = m_fractionRead;
        m_conveyor.handOver();
        m_block = &m_conveyor.filling();
        m_block->size = m_size = 0;
    }

    void put(const auto&... values)
    {
        char* next = extend((sizeof values + ...));
        (std::memcpy(std::exchange(next, next + sizeof values), &values, sizeof values), ...);
    }

    void putText(std::string_view text) { text.copy(extend(text.size()), text.size()); }

    char* extend(std::size_t count)
    {
        if (m_size + count > m_block->bytes.size())
            m_block->bytes.resize(std::max(m_size + count, usualBytes));
        return m_block->bytes.data() + std::exchange(m_size, m_size + count);
    }

    Conveyor<EventBlock>& m_conveyor;
    EventBlock* m_block = &m_conveyor.filling();
    std::size_t m_size = 0;
    double m_fractionRead = -1;
    Monitor m_monitor{.onProgress = [this](Stage, double fraction) { m_fractionRead = fraction; }};
    DocumentReader m_reader;
};

/// The handler's side. It has a cache line of its own, as it changes with each event.
class alignas(64) Player final : public Locator {
public:
    explicit Player(std::string file) : m_file(std::move(file)) {}

    [[nodiscard]] int line() const override { return m_position.line; }
    [[nodiscard]] Span where() const override { return {m_file, m_position.line, m_position.column}; }

    void play(const EventBlock& block, Handler& handler)
    {
        for (m_next = block.bytes.data(); m_next != block.bytes.data() + block.size;) {
            m_position = take<Position>();
            const auto head = take<std::uint32_t>();
            const std::size_t size = head / EventBlock::kindCount;
            switch (const auto kind = static_cast<EventBlock::Kind>(head % EventBlock::kindCount)) {
            case EventBlock::Start:
            case EventBlock::PlainStart: handler.startElement(takeTag(size, kind == EventBlock::Start)); break;
            case EventBlock::End: handler.endElement(); break;
            case EventBlock::Characters: handler.characters(takeText(size)); break;
            case EventBlock::Comment: handler.comment(takeText(size)); break;
            case EventBlock::Doctype: handler.doctype(takeText(size)); break;
            case EventBlock::Instruction:
                const std::string_view data = takeText(size);
                handler.instruction(take<std::string_view>(), data);
            }
        }
    }

private:
    template <typename Value>
    Value take()
    {
        Value value;
        std::memcpy(&value, std::exchange(m_next, m_next + sizeof value), sizeof value);
        return value;
    }

    std::string_view takeText(std::size_t size) { return {std::exchange(m_next, m_next + size), size}; }

    StartTag takeTag(std::size_t attributeCount, bool hasNamespaces)
    {
        const auto takeName = [&] {
            return hasNamespaces ? take<NameView>() : NameView{.local = take<std::string_view>()};
        };
        const NameView name = takeName();
        m_attributes.resize(std::max(m_attributes.size(), attributeCount));
        const std::span attributes = std::span(m_attributes).first(attributeCount);
        for (Attribute& attribute : attributes) {
            attribute.name = takeName();
            attribute.isDefault = take<bool>();
            attribute.value = takeText(take<std::uint32_t>());
        }
        m_bindings.resize(hasNamespaces ? take<std::size_t>() : 0);
        for (NamespaceBinding& binding : m_bindings)
            binding = take<NamespaceBinding>();
        return {name, attributes, m_bindings};
    }

    std::string m_file;
    Position m_position;
    const char* m_next = nullptr;
    std::vector<Attribute> m_attributes;
    std::vector<NamespaceBinding> m_bindings;
};

} // namespace

void relay(const std::filesystem::path& path, Handler& handler, const ReadOptions& options, const Monitor& monitor)
{
    Conveyor<EventBlock> conveyor;
    Recorder recorder(path, options, conveyor);
    Player player(recorder.reader().where().file);
    handler.startDocument(player);
    try {
        conveyor.run(
            NewThreadFor::Producer, [&] { recorder.reader().read(); },
            [&](const EventBlock& block) {
                player.play(block, handler);
                monitor.progress(Stage::Reading, block.fractionRead);
            });
    } catch (const Failure&) {
        rethrowAt(std::current_exception(), player.where());
    }
    handler.endDocument();
}

} // namespace espalier::xml
