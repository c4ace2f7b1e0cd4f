#include "formats/events.h"

#include "xml/name.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace espalier::formats {
namespace {

/// What XML lacks is a control character, or starts with the byte EF. Every value passes here, eight bytes at a time.
bool hasSuspectByte(std::string_view text)
{
    using Bytes = unsigned char __attribute__((vector_size(8)));
    const auto isSuspect = [](auto bytes) { return (bytes < ' ') | (bytes == 0xEF); };
    if (text.size() < sizeof(Bytes))
        return std::ranges::any_of(text, [&](unsigned char byte) { return isSuspect(byte) != 0; });
    std::uint64_t found = 0;
    for (std::size_t at = 0; at < text.size(); at += sizeof(Bytes)) {
        Bytes bytes;
        std::memcpy(&bytes, text.data() + std::min(at, text.size() - sizeof bytes), sizeof bytes);
        found |= std::bit_cast<std::uint64_t>(isSuspect(bytes));
    }
    return found != 0;
}

} // namespace

Events::Events(std::string file, xml::Handler& handler) : m_file(std::move(file)), m_handler(handler)
{
    handler.startDocument(*this);
}

void Events::openNil(const xml::NameView& name, std::vector<xml::Attribute> attributes)
{
    static constexpr std::array bindings{xml::NamespaceBinding{"xsi", xml::xsiNamespace}};
    attributes.push_back({{"xsi", "nil", xml::xsiNamespace}, "true"});
    m_handler.startElement({name, attributes, bindings});
}

void Events::requireXmlText(std::string_view value) const
{
    if (hasSuspectByte(value) && !xml::isXmlText(value)) {
        throw Failure(error("bad-character", where(),
                            text("this value has a control character, or bytes that are no text"),
                            text("remove them; a mapping can hold only the characters of XML")));
    }
}

void Events::write(std::string_view value)
{
    requireXmlText(value);
    if (!value.empty())
        m_handler.characters(value);
}

void Events::writeLeaf(const xml::NameView& name, std::string_view value)
{
    requireXmlText(value);
    if (m_handler.takeLeaf(name, value))
        return;
    open(name);
    m_handler.characters(value);
    close();
}

void Events::finish()
{
    moveTo(m_line, nowhere);
    close();
    m_handler.endDocument();
}

} // namespace espalier::formats
