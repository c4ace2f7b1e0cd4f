#pragma once

#include "base/handle.h"

#include <optional>
#include <string>
#include <string_view>

struct UConverter;

namespace espalier {

/// Turns bytes into UTF-8 with one of ICU's converters, a piece at a time.
class Decoder {
public:
    /// Nothing if ICU knows no encoding of this name.
    static std::optional<Decoder> forEncoding(const std::string& name);

    /// Appends the text. Returns false, with all before them appended, at bytes that do not fit the encoding.
    [[nodiscard]] bool decode(std::string_view bytes, bool isLast, std::string& utf8);
    [[nodiscard]] bool isUtf8() const;
    /// Whether each character takes several bytes, as in UTF-16.
    [[nodiscard]] bool isWide() const;

private:
    static void close(UConverter* converter);
    explicit Decoder(UConverter* converter) : m_converter(converter) {}

    Handle<UConverter, close> m_converter;
};

/// The name of the form of Unicode that a text's first bytes show: by a byte-order mark, or by the zero bytes of a
/// first character in ASCII. Empty if they show none.
std::string unicodeFormOf(std::string_view start);

} // namespace espalier
