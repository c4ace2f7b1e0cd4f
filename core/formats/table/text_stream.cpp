#include "formats/table/text_stream.h"

#include "base/text_tools.h"

#include <algorithm>
#include <numeric>
#include <uchardet/uchardet.h>
#include <utility>

namespace espalier::formats {
namespace {

constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

bool isAscii(std::string_view bytes)
{
    return std::reduce(bytes.begin(), bytes.end(), char{0}, [](char a, char b) { return static_cast<char>(a | b); }) >=
           0;
}

std::string guessedEncoding(std::string_view bytes)
{
    const Handle<std::remove_pointer_t<uchardet_t>, uchardet_delete> detector(uchardet_new());
    uchardet_handle_data(detector.get(), bytes.data(), bytes.size());
    uchardet_data_end(detector.get());
    return uchardet_get_charset(detector.get());
}

std::optional<std::string> decodedAs(const std::string& encoding, std::string_view bytes, bool isLast)
{
    std::optional<Decoder> decoder = Decoder::forEncoding(encoding);
    std::string utf8;
    return decoder && decoder->decode(bytes, isLast, utf8) ? std::optional(utf8) : std::nullopt;
}

} // namespace

int lineFeedsIn(std::string_view text)
{
    int count = 0;
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
        ++count;
    return count;
}

TextStream::TextStream(const std::filesystem::path& file, std::string encoding, const Monitor& monitor)
    : m_file(file), m_monitor(monitor), m_encoding(std::move(encoding))
{
}

std::string TextStream::encodingOf(std::string_view bytes, bool isLast) const
{
    if (decodedAs("UTF-8", bytes, isLast))
        return "UTF-8";
    // Of a few accents uchardet names any Latin code page, and spreadsheets write those of Windows.
    constexpr auto western = "windows-1252";
    constexpr std::ptrdiff_t enoughAccents = 200;
    const std::string guess = guessedEncoding(bytes);
    const std::optional<std::string> guessed = decodedAs(guess, bytes, isLast);
    if (guessed == decodedAs(western, bytes, isLast))
        return western;
    const bool isHunch = (guess.starts_with("ISO-8859") || guess.starts_with("MAC-") || guess.starts_with("IBM")) &&
                         std::ranges::count_if(bytes, [](char c) { return c < 0; }) < enoughAccents;
    std::string taken = guessed && !isHunch ? guess : western;
    m_monitor.report(note("encoding", {name()}, text("this file does not name its encoding, and is read as %1", taken),
                          text("if its letters come out wrong, write encoding \"NAME\" after the source's name")));
    return taken;
}

void TextStream::decode(std::string_view bytes)
{
    if (!m_decoder && !(m_decoder = Decoder::forEncoding(m_encoding))) {
        throw Failure(error("unknown-encoding", {name()}, text("there is no encoding %1", inQuotes(m_encoding)),
                            text("use a name such as UTF-8, windows-1252 or ISO-8859-15")));
    }
    if (!m_decoder->decode(bytes, bytes.size() < m_bytes.size(), m_text)) {
        throw Failure(error("bad-encoding", {name(), m_line + lineFeedsIn(m_text)},
                            text("this line has bytes that are not %1", m_encoding),
                            text("save the file as UTF-8, or write encoding \"NAME\" after the source's name")));
    }
}

std::string_view TextStream::next()
{
    m_monitor.progress(Stage::Reading, m_file.fractionRead());
    const std::string_view bytes(m_bytes.data(), m_file.read(m_bytes));
    const bool isFirst = std::exchange(m_isFirst, false);
    if (const std::string form = isFirst ? unicodeFormOf(bytes) : ""; !form.empty())
        m_encoding = form;
    if (m_encoding.empty() && !isAscii(bytes))
        m_encoding = encodingOf(bytes, bytes.size() < m_bytes.size());
    std::string_view piece = bytes;
    if (!m_encoding.empty()) {
        m_text.clear();
        decode(bytes);
        piece = m_text;
    }
    if (isFirst && (m_hasByteOrderMark = piece.starts_with(byteOrderMark)))
        piece.remove_prefix(byteOrderMark.size());
    m_line += lineFeedsIn(piece);
    return piece;
}

} // namespace espalier::formats
