#include "query/plan/marked_text.h"

namespace espalier::query {

void MarkedText::append(const std::string& more, std::optional<std::size_t> part)
{
    if (part)
        marks.push_back({*part, text.size(), more.size()});
    text += more;
}

void MarkedText::markWord(const std::string& word, std::size_t part)
{
    const auto isInName = [this](std::size_t at) {
        const auto c = static_cast<unsigned char>(at < text.size() ? text[at] : ' ');
        return std::isalnum(c) != 0 || c == '_' || c == '$';
    };
    for (std::size_t at = 0; (at = text.find(word, at)) != std::string::npos; at += word.size()) {
        if (!isInName(at - 1) && !isInName(at + word.size()))
            marks.push_back({part, at, word.size()});
    }
}

} // namespace espalier::query
