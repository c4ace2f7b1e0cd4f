#include "gui/tabs/document_text.h"

#include "base/input_file.h"
#include "formats/files/loading.h"
#include "widgets/preview/markup.h"
#include "xml/writer.h"

#include <QRegularExpression>
#include <QStringDecoder>
#include <utility>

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

std::string startOf(const std::filesystem::path& file, bool& isCutShort, const Monitor& monitor)
{
    InputFile input(file);
    std::string bytes;
    std::vector<char> buffer(std::size_t{1} << 16U);
    while (const std::size_t size = input.read(buffer)) {
        monitor.throwIfStopped();
        if ((isCutShort = bytes.size() >= mostBytesShown))
            break;
        bytes.append(buffer.data(), size);
    }
    return bytes;
}

/// As the rules see it, with a line for each row.
std::string treeOfDatabase(const std::filesystem::path& file, bool& isCutShort, const Monitor& monitor)
{
    struct Enough {};
    struct RowsOnLines : xml::Writer {
        using Writer::Writer;
        void startElement(const xml::StartTag& tag) override
        {
            if (size() > mostBytesShown / 8)
                throw Enough();
            Writer::startElement(tag);
            if (std::exchange(isAtRoot, false))
                indentChildren();
        }
        bool isAtRoot = true;
    };
    StringSink sink;
    RowsOnLines writer(sink);
    const schema::Schema schema = formats::loadSchema({file}, {}, {}, monitor);
    try {
        xml::read(file, writer, schema.readOptions(false), monitor);
    } catch (const Enough&) {
        isCutShort = true;
    }
    return sink.content();
}

} // namespace

DocumentText::DocumentText(const std::filesystem::path& file, const Monitor& monitor)
{
    const formats::Kind kind = formats::kindOf(file).value_or(formats::Kind::Xml);
    if (kind == formats::Kind::Sqlite) {
        m_text = treeOfDatabase(file, m_isCutShort, monitor);
        m_hasLines = false;
    } else {
        m_text = asUtf8(startOf(file, m_isCutShort, monitor));
    }
    for (std::size_t end = 0; (end = m_text.find('\n', end)) != std::string::npos;)
        m_lineStarts.push_back(++end);
    if (kind == formats::Kind::Xml || kind == formats::Kind::Sqlite)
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
    if (m_hasLines && node.where.line > 0 && (element.begin > itsLine.end || element.end < itsLine.begin))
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
