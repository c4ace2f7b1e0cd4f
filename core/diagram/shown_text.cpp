#include "diagram/shown_text.h"

#include "base/text_tools.h"

namespace espalier::diagram {

std::string shownText(std::string_view text, std::size_t most)
{
    const std::u32string characters = decodeUtf8(text.substr(0, firstInvalidUtf8(text).value_or(text.size())));
    std::string shown;
    for (const char32_t c : characters.substr(0, most))
        appendUtf8(shown, c < ' ' || c == 0xFFFE || c == 0xFFFF ? U' ' : c);
    return characters.size() > most || firstInvalidUtf8(text) ? shown + "…" : shown;
}

} // namespace espalier::diagram
