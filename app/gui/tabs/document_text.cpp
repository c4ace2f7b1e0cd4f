#include "gui/tabs/document_text.h"

#include "base/input_file.h"
#include "widgets/preview/markup.h"

#include <QRegularExpression>
#include <QStringDecoder>

namespace espalier::gui {
namespace {

using language::Range;

constexpr std::size_t mostBytesShown = 256'000'000;

std::string asUtf8(std::string bytes)
{
    static const QRegularExpression declaration(R"(\A<\?xml[^>]*encoding\s*=\s*["']([\w.-]+))");
    const QByteArray declared = declaration.match(QString::fromLatin1(bytes.substr(0, 200))).captured(1).toLatin1();
    const auto marked = QStringConverter::encodingForData(bytes, u'<');
    if (!marked && (declared.isEmpty() || declared.toLower() == "utf-8"))
        return bytes;
    QStringDecoder decoder = marked ? QStringDecoder(*marked) : QStringDecoder(declared.constData());
    return (decoder.isValid() ? QString(decoder(bytes)) : QString::fromLatin1(bytes)).toStdString();
}

} // namespace

DocumentText::DocumentText(const std::filesystem::path& file, const Monitor& monitor)
{
    InputFile input(file);
    std::vector<char> buffer(std::size_t{1} << 16U);
    while (const std::size_t size = input.read(buffer)) {
        monitor.throwIfStopped();
        m_isCutShort = m_text.size() >= mostBytesShown;
        if (m_isCutShort)
            break;
        m_text.append(buffer.data(), size);
    }
    m_text = asUtf8(std::move(m_text));
    for (std::size_t end = 0; (end = m_text.find('\n', end)) != std::string::npos;)
        m_lineStarts.push_back(++end);
    m_elements = widgets::elementRanges(m_text);
}

Range DocumentText::line(int number) const
{
    const std::size_t index = std::clamp<std::size_t>(number, 1, m_lineStarts.size()) - 1;
    const std::size_t end = index + 1 < m_lineStarts.size() ? m_lineStarts[index + 1] - 1 : m_text.size();
    return {std::min(m_text.find_first_not_of(" \t", m_lineStarts[index]), end), end};
}

Range DocumentText::placeOf(const SourceNode& node) const
{
    const Range itsLine = line(node.where.line);
    const auto index = static_cast<std::size_t>(node.number - 1);
    if (index >= m_elements.size())
        return itsLine;
    const Range element = m_elements[index];
    // Elements that come out of entities are counted, but are not in the text.
    if (node.where.line > 0 && (element.begin > itsLine.end || element.end < itsLine.begin))
        return itsLine;
    const bool hasChildren = index + 1 < m_elements.size() && m_elements[index + 1].begin < element.end;
    return hasChildren ? Range{element.begin, widgets::endOfTag(m_text, element.begin)} : element;
}

std::optional<std::int64_t> DocumentText::elementAt(std::size_t offset) const
{
    for (auto after = std::ranges::upper_bound(m_elements, offset, {}, &Range::begin); after != m_elements.begin();
         --after) {
        if (offset < std::prev(after)->end)
            return after - m_elements.begin();
    }
    return std::nullopt;
}

std::string_view DocumentText::nameOf(std::int64_t element) const
{
    const std::string_view rest = std::string_view(m_text).substr(rangeOf(element).begin + 1);
    return rest.substr(0, rest.find_first_of(" \t\r\n/>"));
}

} // namespace espalier::gui
