#pragma once

#include "base/byte_buffer.h"
#include "base/output.h"
#include "xml/events.h"

#include <vector>

namespace espalier::xml {

/// Appends text so that a parser reads back exactly these characters.
void appendEscapedText(std::string& target, std::string_view text);
void appendEscapedAttribute(std::string& target, std::string_view value);

/// Turns events into a UTF-8 document. It writes the prefixes and bindings that it is given.
class Writer : public Handler {
public:
    explicit Writer(Sink& sink);

    void doctype(std::string_view text) override;
    void startElement(const StartTag& tag) override;
    void endElement() override;
    void characters(std::string_view text) override;
    bool takeLeaf(const NameView& name, std::string_view text) override;
    void comment(std::string_view text) override;
    void instruction(std::string_view target, std::string_view data) override;
    void endDocument() override;

    /// Puts each child of the open element on a line of its own. Only for content in which whitespace means nothing.
    void indentChildren();
    /// The bytes produced so far.
    [[nodiscard]] std::size_t size() const { return m_flushed + m_buffer.size(); }

private:
    struct OpenElement {
        std::size_t nameStart = 0;
        bool indented = false;
    };

    void startNode();
    void closeStartTag();
    void breakLine();
    void writeAttribute(std::string_view prefix, std::string_view local, std::string_view value);
    void flush();

    Sink& m_sink;
    ByteBuffer m_buffer;
    std::size_t m_flushed = 0;
    ByteBuffer m_openNames;
    std::vector<OpenElement> m_open;
    bool m_inStartTag = false;
};

} // namespace espalier::xml
