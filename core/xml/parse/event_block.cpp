#include "xml/parse/event_block.h"

#include <algorithm>
#include <utility>

namespace espalier::xml {
namespace {

bool isPlain(const NameView& name)
{
    return name.prefix.empty() && name.uri.empty();
}

class Unpacker {
public:
    explicit Unpacker(std::string_view bytes) : m_next(bytes.data()), m_end(bytes.data() + bytes.size()) {}

    [[nodiscard]] bool isAtEnd() const { return m_next == m_end; }

    template <typename Value>
    void take(Value& value)
    {
        std::memcpy(&value, m_next, sizeof value);
        m_next += sizeof value;
    }

    template <typename Value>
    Value take()
    {
        Value value{};
        take(value);
        return value;
    }

    std::string_view text(std::size_t size) { return {std::exchange(m_next, m_next + size), size}; }

    void take(NameView& name, bool isPlain)
    {
        if (isPlain)
            name = {.local = take<std::string_view>()};
        else
            take(name);
    }

private:
    const char* m_next;
    const char* m_end;
};

} // namespace

std::size_t EventBlock::sizeOf(const StartTag& tag)
{
    std::size_t bytes = headSize + sizeof tag.name + sizeof(std::size_t) + tag.bindings.size_bytes();
    for (const Attribute& attribute : tag.attributes)
        bytes += sizeof attribute + attribute.value.size();
    return bytes;
}

void EventBlock::clearFor(std::size_t bytes)
{
    constexpr std::size_t usualBytes = 1U << 18U;
    m_size = 0;
    m_bytes.resize(std::max({m_bytes.size(), usualBytes, bytes}));
}

void EventBlock::add(Position position, const StartTag& tag)
{
    const bool hasNoNamespaces =
        isPlain(tag.name) && tag.bindings.empty() && std::ranges::all_of(tag.attributes, isPlain, &Attribute::name);
    const auto putName = [&](const NameView& name) { hasNoNamespaces ? put(name.local) : put(name); };
    putHead(hasNoNamespaces ? Kind::PlainStart : Kind::Start, position, tag.attributes.size());
    putName(tag.name);
    for (const Attribute& attribute : tag.attributes) {
        putName(attribute.name);
        put(attribute.isDefault);
        put(static_cast<std::uint32_t>(attribute.value.size()));
        putText(attribute.value);
    }
    if (hasNoNamespaces)
        return;
    put(tag.bindings.size());
    for (const NamespaceBinding& binding : tag.bindings)
        put(binding);
}

void EventBlock::addInstruction(Position position, std::string_view target, std::string_view data)
{
    add(Kind::Instruction, position, data);
    put(target);
}

void EventBlock::replay(Handler& handler, Position& position) const
{
    std::vector<Attribute> attributes;
    std::vector<NamespaceBinding> bindings;
    for (Unpacker bytes({m_bytes.data(), m_size}); !bytes.isAtEnd();) {
        bytes.take(position);
        const auto head = bytes.take<std::uint32_t>();
        const auto kind = static_cast<Kind>(head % kindCount);
        const std::size_t size = head / kindCount;
        switch (kind) {
        case Kind::Start:
        case Kind::PlainStart: {
            const bool hasNoNamespaces = kind == Kind::PlainStart;
            StartTag tag;
            bytes.take(tag.name, hasNoNamespaces);
            attributes.resize(std::max(attributes.size(), size));
            for (Attribute& attribute : std::span(attributes).first(size)) {
                bytes.take(attribute.name, hasNoNamespaces);
                bytes.take(attribute.isDefault);
                attribute.value = bytes.text(bytes.take<std::uint32_t>());
            }
            tag.attributes = {attributes.data(), size};
            if (!hasNoNamespaces) {
                bindings.resize(bytes.take<std::size_t>());
                for (NamespaceBinding& binding : bindings)
                    bytes.take(binding);
                tag.bindings = bindings;
            }
            handler.startElement(tag);
            break;
        }
        case Kind::End: handler.endElement(); break;
        case Kind::Characters: handler.characters(bytes.text(size)); break;
        case Kind::Comment: handler.comment(bytes.text(size)); break;
        case Kind::Doctype: handler.doctype(bytes.text(size)); break;
        case Kind::Instruction: {
            const std::string_view data = bytes.text(size);
            handler.instruction(bytes.take<std::string_view>(), data);
        }
        }
    }
}

} // namespace espalier::xml
