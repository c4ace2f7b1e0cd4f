#include "base/decoder.h"

#include <array>
#include <cstring>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>
#include <unicode/utf8.h>

namespace espalier {
namespace {

/// The length of the longest start that is whole characters.
std::size_t soundUtf8In(std::string_view bytes)
{
    const auto* data = reinterpret_cast<const std::uint8_t*>(bytes.data());
    for (std::size_t at = 0; at < bytes.size();) {
        if (std::uint64_t eight = 0; at + sizeof eight <= bytes.size()) {
            std::memcpy(&eight, data + at, sizeof eight);
            if ((eight & 0x8080'8080'8080'8080U) == 0) {
                at += sizeof eight;
                continue;
            }
        }
        const std::size_t start = at;
        UChar32 character = 0;
        U8_NEXT(data, at, bytes.size(), character);
        if (character < 0)
            return start;
    }
    return bytes.size();
}

} // namespace

std::optional<Decoder> Decoder::forEncoding(const std::string& name)
{
    UErrorCode status = U_ZERO_ERROR;
    Decoder decoder(ucnv_open(name.c_str(), &status));
    // By default ICU would put U+FFFD for what does not fit.
    ucnv_setToUCallBack(decoder.m_converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
    return U_SUCCESS(status) != 0 ? std::optional(std::move(decoder)) : std::nullopt;
}

void Decoder::close(UConverter* converter)
{
    ucnv_close(converter);
}

bool Decoder::decode(std::string_view bytes, bool isLast, std::string& utf8)
{
    // Two units for a byte are always enough, and a buffer that is never full never parts a pair of surrogates.
    constexpr std::size_t pieceSize = 4096;
    std::array<UChar, 2 * pieceSize + 64> units;
    UErrorCode status = U_ZERO_ERROR;
    do {
        // Sound UTF-8 need not go through UTF-16.
        if (isUtf8() && ucnv_toUCountPending(m_converter.get(), &status) == 0) {
            const std::size_t sound = soundUtf8In(bytes);
            utf8 += bytes.substr(0, sound);
            bytes.remove_prefix(sound);
        }
        const std::string_view piece = bytes.substr(0, pieceSize);
        bytes.remove_prefix(piece.size());
        const char* source = piece.data();
        UChar* target = units.data();
        ucnv_toUnicode(m_converter.get(), &target, units.data() + units.size(), &source, source + piece.size(), nullptr,
                       static_cast<UBool>(isLast && bytes.empty()), &status);
        icu::UnicodeString(0, units.data(), static_cast<std::int32_t>(target - units.data())).toUTF8String(utf8);
    } while (!bytes.empty() && U_SUCCESS(status) != 0);
    return U_SUCCESS(status) != 0;
}

bool Decoder::isUtf8() const
{
    return ucnv_getType(m_converter.get()) == UCNV_UTF8;
}

bool Decoder::isWide() const
{
    return ucnv_getMinCharSize(m_converter.get()) > 1;
}

std::string unicodeFormOf(std::string_view start)
{
    using namespace std::string_view_literals;
    // With an x for each byte that is not zero.
    std::string shape;
    for (const char byte : start.substr(0, 4))
        shape += byte == '\0' ? '0' : 'x';
    if (start.starts_with("\xEF\xBB\xBF"))
        return "UTF-8";
    if (start.starts_with("\xFF\xFE\0\0"sv) || shape == "x000")
        return "UTF-32LE";
    if (start.starts_with("\0\0\xFE\xFF"sv) || shape == "000x")
        return "UTF-32BE";
    if (start.starts_with("\xFF\xFE") || shape.starts_with("x0"))
        return "UTF-16LE";
    return start.starts_with("\xFE\xFF") || shape.starts_with("0x") ? "UTF-16BE" : "";
}

} // namespace espalier
