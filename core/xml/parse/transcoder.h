#pragma once

#include "base/decoder.h"

namespace espalier::xml {

/// Turns a document, a DTD or an entity into UTF-8 that declares itself as such, so that libxml2 converts nothing.
/// Its converters are iconv's, which read a backslash in Shift_JIS as a yen sign, and it knows no UTF-32.
///
/// A byte-order mark overrules the declaration, as editors change the one and leave the other.
class Transcoder {
public:
    /// The first piece must hold the whole declaration, and an empty piece is the end. Bytes that do not fit the
    /// encoding give one that is no UTF-8, so that the parser fails just there.
    std::string_view convert(std::string_view piece);

    [[nodiscard]] const std::string& encoding() const { return m_encoding; }
    /// Whether each character stands at the same offset as in the file.
    [[nodiscard]] bool keepsOffsets() const { return !m_decoder && !m_hasShifted; }

private:
    void chooseDecoder(std::string_view start);
    void declareUtf8();

    std::string m_encoding = "UTF-8";
    std::optional<Decoder> m_decoder; ///< Absent for UTF-8.
    std::string m_text;
    bool m_hasStarted = false;
    bool m_hasFailed = false;
    bool m_hasShifted = false;
};

} // namespace espalier::xml
