#include "formats/events.h"

#include "xml/name.h"

#include <algorithm>
#include <array>

namespace espalier::formats {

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

void Events::write(std::string_view value)
{
    // What XML lacks is a control character, or starts with the byte EF.
    const auto isSuspect = [](unsigned char c) { return c < ' ' || c == 0xEF; };
    if (std::ranges::any_of(value, isSuspect) && !xml::isXmlText(value)) {
        throw Failure(error("bad-character", where(),
                            text("this value has a control character, or bytes that are no text"),
                            text("remove them; a mapping can hold only the characters of XML")));
    }
    if (!value.empty())
        m_handler.characters(value);
}

void Events::finish()
{
    m_place = &nowhere;
    close();
    m_handler.endDocument();
}

} // namespace espalier::formats
