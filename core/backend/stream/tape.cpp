#include "backend/stream/tape.h"

namespace espalier::backend::stream {

TapePlayer::TapePlayer(const Plan& plan, Sink& sink)
    : m_plan(plan), m_rootBindings(plan.prefixes.bindings()), m_writer(sink), m_violations(false, m_nobody),
      m_validator(plan.target.tree.documentType(), m_discard, m_violations)
{
    for (PlaceId place = 0; place < plan.seats.size(); ++place) {
        m_tags.push_back({plan.prefixes.spell(plan.target.tree[place].name, plan.seats[place].isAttribute)});
        m_tags.back().name.number = static_cast<xml::NameNumber>(place + 1);
    }
    m_tags[exchange::TargetTree::root].bindings = m_rootBindings;
    m_validator.startDocument(*this);
}

inline void TapePlayer::startElement(PlaceId place, std::string_view text)
{
    xml::StartTag& tag = m_tags[place];
    if (const auto& location = m_plan.prefixes.location(); place == exchange::TargetTree::root && location)
        m_attributes.push_back({m_plan.prefixes.spell(location->first, true), location->second});
    tag.attributes = m_attributes;
    m_validator.startElement(tag);
    m_writer.startElement(tag);
    m_attributes.clear();
    if (m_plan.seats[place].indents)
        m_writer.indentChildren();
    if (!text.empty()) {
        m_validator.characters(text);
        m_writer.characters(text);
    }
    ++m_elements;
}

void TapePlayer::play(const Tape& tape)
{
    using Mark = Tape::Mark;
    for (std::string_view rest = tape.view(); !rest.empty();) {
        Tape::Head head{};
        std::memcpy(&head, rest.data(), sizeof head);
        const std::string_view text(rest.data() + sizeof head, head.size);
        rest.remove_prefix(sizeof head + head.size);
        if (head.mark == Mark::Attribute) {
            xml::Attribute& attribute = m_attributes.emplace_back();
            attribute.name = m_tags[head.place].name;
            attribute.value = text;
            continue;
        }
        if (const xml::NameView& name = m_tags[head.place].name;
            head.mark == Mark::Leaf && m_attributes.empty() && !text.empty() && m_validator.takeLeaf(name, text)) {
            m_writer.takeLeaf(name, text);
            ++m_elements;
            continue;
        }
        if (head.mark != Mark::End)
            startElement(head.place, text);
        if (head.mark != Mark::Start) {
            m_validator.endElement();
            m_writer.endElement();
        }
    }
}

std::size_t TapePlayer::finish()
{
    m_validator.endDocument();
    m_writer.endDocument();
    return m_elements;
}

} // namespace espalier::backend::stream
