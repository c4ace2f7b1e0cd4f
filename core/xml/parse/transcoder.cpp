#include "xml/parse/transcoder.h"

#include "base/text_tools.h"

#include <utility>

namespace espalier::xml {
namespace {

constexpr std::string_view utf8Mark = "\xEF\xBB\xBF";

/// The name in a declaration at the start of the text, as a part of that text. Empty if there is none.
std::string_view declaredEncoding(std::string_view text)
{
    constexpr std::string_view opening = "<?xml";
    constexpr std::string_view keyword = "encoding";
    if (text.starts_with(utf8Mark))
        text.remove_prefix(utf8Mark.size());
    if (!text.starts_with(opening) || text.size() == opening.size() || !isSpace(text[opening.size()]))
        return {};
    text = text.substr(0, text.find('>'));
    const std::size_t at = text.find(keyword);
    const std::size_t quote =
        at == std::string_view::npos ? at : text.find_first_not_of("= \t\r\n", at + keyword.size());
    if (quote == std::string_view::npos || (text[quote] != '"' && text[quote] != '\''))
        return {};
    const std::string_view rest = text.substr(quote + 1);
    const std::size_t length =
        rest.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-");
    return length != std::string_view::npos && rest[length] == text[quote] ? rest.substr(0, length) : "";
}

} // namespace

void Transcoder::chooseDecoder(std::string_view start)
{
    const std::string shown = unicodeFormOf(start);
    if (const std::string_view named = shown.empty() ? declaredEncoding(start) : shown; !named.empty()) {
        m_encoding = named;
        m_decoder = Decoder::forEncoding(m_encoding);
    }
    // A declaration that can be read a byte at a time is wrong about UTF-16, as those of string writers often are.
    if (m_decoder && (m_decoder->isUtf8() || (shown.empty() && m_decoder->isWide()))) {
        m_encoding = "UTF-8";
        m_decoder.reset();
    }
}

void Transcoder::declareUtf8()
{
    const std::string_view name = declaredEncoding(m_text);
    if (name.empty())
        return;
    // The padding keeps the columns.
    std::string replacement = std::string("UTF-8") + *(name.data() + name.size());
    m_hasShifted = replacement.size() > name.size() + 1;
    replacement.resize(std::max(replacement.size(), name.size() + 1), ' ');
    m_text.replace(static_cast<std::size_t>(name.data() - m_text.data()), name.size() + 1, replacement);
}

std::string_view Transcoder::convert(std::string_view piece)
{
    const bool isFirst = !std::exchange(m_hasStarted, true);
    if (isFirst)
        chooseDecoder(piece);
    else if (!m_decoder)
        return piece;
    m_text.clear();
    if (!m_decoder) {
        m_text = piece;
    } else if (!m_hasFailed && !m_decoder->decode(piece, piece.empty(), m_text)) {
        m_hasFailed = true;
        m_text += "\xFF\xFF\xFF\xFF"; // With fewer, libxml2 takes them for a character that is cut off.
    }
    // A name that ICU does not know stays, for libxml2 to convert or to refuse.
    if (isFirst && (m_decoder || m_encoding == "UTF-8"))
        declareUtf8();
    return m_text;
}

} // namespace espalier::xml
