#include "xml/writer.h"

#include "base/byte_set.h"

#include <algorithm>

namespace espalier::xml {
namespace {

constexpr std::size_t blockSize = std::size_t{64} * 1024;
/// Deeper elements are not indented further, so that the output stays linear in the depth.
constexpr std::size_t deepestIndent = 40;

template <bool InAttribute>
constexpr std::string_view escapeFor(char c)
{
    switch (c) {
    case '&': return "&amp;";
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '\r': return "&#13;";
    case '"': return InAttribute ? "&quot;" : "";
    case '\n': return InAttribute ? "&#10;" : "";
    case '\t': return InAttribute ? "&#9;" : "";
    default: return {};
    }
}

template <bool InAttribute, typename Target>
void appendEscaped(Target& target, std::string_view text)
{
    static constexpr ByteSet special([](char c) { return !escapeFor<InAttribute>(c).empty(); });
    std::size_t copied = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (special.has(text[i])) {
            target.append(text.substr(copied, i - copied)).append(escapeFor<InAttribute>(text[i]));
            copied = i + 1;
        }
    }
    target.append(text.substr(copied));
}

void appendName(ByteBuffer& target, std::string_view prefix, std::string_view local)
{
    if (!prefix.empty())
        target.append(prefix).append(':');
    target.append(local);
}

/// One that holds only the name.
inline void appendTag(ByteBuffer& target, std::string_view opening, const NameView& name)
{
    const std::size_t prefixSize = name.prefix.empty() ? 0 : name.prefix.size() + 1;
    char* at = std::ranges::copy(opening, target.extend(opening.size() + prefixSize + name.local.size() + 1)).out;
    if (prefixSize > 0) {
        at = std::ranges::copy(name.prefix, at).out;
        *at++ = ':';
    }
    *std::ranges::copy(name.local, at).out = '>';
}

} // namespace

void appendEscapedText(std::string& target, std::string_view text)
{
    appendEscaped<false>(target, text);
}

void appendEscapedAttribute(std::string& target, std::string_view value)
{
    appendEscaped<true>(target, value);
}

Writer::Writer(Sink& sink) : m_sink(sink)
{
    m_buffer.append(R"(<?xml version="1.0" encoding="UTF-8"?>)");
}

void Writer::doctype(std::string_view text)
{
    startNode();
    m_buffer.append(text);
}

void Writer::startElement(const StartTag& tag)
{
    startNode();
    m_open.push_back({m_openNames.size()});
    appendName(m_openNames, tag.name.prefix, tag.name.local);
    m_buffer.append('<');
    appendName(m_buffer, tag.name.prefix, tag.name.local);
    for (const NamespaceBinding& binding : tag.bindings) {
        if (binding.prefix.empty())
            writeAttribute({}, "xmlns", binding.uri);
        else
            writeAttribute("xmlns", binding.prefix, binding.uri);
    }
    for (const Attribute& attribute : tag.attributes)
        writeAttribute(attribute.name.prefix, attribute.name.local, attribute.value);
    m_inStartTag = true;
}

void Writer::endElement()
{
    const OpenElement element = m_open.back();
    m_open.pop_back();
    if (m_inStartTag) {
        m_buffer.append("/>");
        m_inStartTag = false;
    } else {
        if (element.indented)
            breakLine();
        m_buffer.append("</").append(m_openNames.view().substr(element.nameStart)).append('>');
    }
    m_openNames.truncate(element.nameStart);
    if (m_buffer.size() > blockSize)
        flush();
}

void Writer::characters(std::string_view text)
{
    if (text.empty())
        return;
    closeStartTag();
    appendEscaped<false>(m_buffer, text);
}

bool Writer::takeLeaf(const NameView& name, std::string_view text)
{
    startNode();
    appendTag(m_buffer, "<", name);
    appendEscaped<false>(m_buffer, text);
    appendTag(m_buffer, "</", name);
    if (m_buffer.size() > blockSize)
        flush();
    return true;
}

void Writer::comment(std::string_view text)
{
    startNode();
    m_buffer.append("<!--").append(text).append("-->");
}

void Writer::instruction(std::string_view target, std::string_view data)
{
    startNode();
    m_buffer.append("<?").append(target).append(data.empty() ? "" : " ").append(data).append("?>");
}

void Writer::endDocument()
{
    m_buffer.append('\n');
    flush();
}

void Writer::indentChildren()
{
    m_open.back().indented = true;
}

void Writer::startNode()
{
    closeStartTag();
    if (m_open.empty() || m_open.back().indented)
        breakLine();
}

void Writer::closeStartTag()
{
    if (m_inStartTag)
        m_buffer.append('>');
    m_inStartTag = false;
}

void Writer::breakLine()
{
    static const std::string deepest = '\n' + std::string(2 * deepestIndent, ' ');
    m_buffer.append({deepest.data(), 1 + 2 * std::min(m_open.size(), deepestIndent)});
}

void Writer::writeAttribute(std::string_view prefix, std::string_view local, std::string_view value)
{
    m_buffer.append(' ');
    appendName(m_buffer, prefix, local);
    m_buffer.append("=\"");
    appendEscaped<true>(m_buffer, value);
    m_buffer.append('"');
}

void Writer::flush()
{
    m_sink.write(m_buffer.view());
    m_flushed += m_buffer.size();
    m_buffer.truncate(0);
}

} // namespace espalier::xml
