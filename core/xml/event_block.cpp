#include "xml/event_block.h"

namespace espalier::xml {

void EventBlock::add(Kind kind, Position position, std::string_view text, std::string_view name)
{
    m_events.push_back({kind, position, static_cast<std::uint32_t>(text.size())});
    m_text += text;
    if (kind == Kind::Instruction)
        m_names.push_back({.local = name});
}

void EventBlock::add(Position position, const StartTag& tag, std::size_t valueBytes)
{
    if (m_events.empty())
        m_text.reserve(valueBytes);
    m_events.push_back({Kind::Start, position, static_cast<std::uint32_t>(tag.attributes.size()),
                        static_cast<std::uint32_t>(tag.bindings.size())});
    m_names.push_back(tag.name);
    m_bindings.insert(m_bindings.end(), tag.bindings.begin(), tag.bindings.end());
    for (const Attribute& attribute : tag.attributes) {
        const std::string_view copy(m_text.data() + m_text.size(), attribute.value.size());
        m_text += attribute.value;
        m_attributes.push_back({attribute.name, copy, attribute.isDefault});
    }
}

void EventBlock::replay(Handler& handler, Position& position) const
{
    const NameView* name = m_names.data();
    const Attribute* attributes = m_attributes.data();
    const NamespaceBinding* bindings = m_bindings.data();
    const char* rest = m_text.data();
    for (const Event& event : m_events) {
        position = event.position;
        if (event.kind == Kind::Start) {
            handler.startElement({*name++, {attributes, event.size}, {bindings, event.bindings}});
            for (const Attribute* end = attributes + event.size; attributes != end; ++attributes)
                rest += attributes->value.size();
            bindings += event.bindings;
            continue;
        }
        const std::string_view text(rest, event.size);
        rest += event.size;
        switch (event.kind) {
        case Kind::End: handler.endElement(); break;
        case Kind::Characters: handler.characters(text); break;
        case Kind::Comment: handler.comment(text); break;
        case Kind::Instruction: handler.instruction(name++->local, text); break;
        default: handler.doctype(text);
        }
    }
}

void EventBlock::clear()
{
    m_events.clear();
    m_names.clear();
    m_attributes.clear();
    m_bindings.clear();
    m_text.clear();
}

} // namespace espalier::xml
