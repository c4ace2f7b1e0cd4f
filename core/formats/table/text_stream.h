#pragma once

#include "base/decoder.h"
#include "base/input_file.h"
#include "base/monitor.h"

namespace espalier::formats {

/// A text file that does not name its encoding, as pieces of UTF-8. The first piece that is not ASCII decides.
class TextStream {
public:
    /// With an `encoding`, nothing is worked out but a byte-order mark.
    TextStream(const std::filesystem::path& file, std::string encoding, const Monitor& monitor);

    /// Empty at the end. It lasts until the next call.
    std::string_view next();

    [[nodiscard]] const std::string& name() const { return m_file.name(); }
    /// Empty while all has been ASCII.
    [[nodiscard]] const std::string& encoding() const { return m_encoding; }
    [[nodiscard]] bool hasByteOrderMark() const { return m_hasByteOrderMark; }

private:
    [[nodiscard]] std::string encodingOf(std::string_view bytes, bool isLast) const;
    void decode(std::string_view bytes);

    InputFile m_file;
    const Monitor& m_monitor;
    std::string m_encoding;
    std::optional<Decoder> m_decoder;
    std::string m_bytes = std::string(1U << 17U, '\0');
    std::string m_text;
    int m_line = 1;
    bool m_isFirst = true;
    bool m_hasByteOrderMark = false;
};

int lineFeedsIn(std::string_view text);

} // namespace espalier::formats
