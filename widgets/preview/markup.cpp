#include "widgets/preview/markup.h"

namespace espalier::widgets {
namespace {

std::size_t after(std::string_view xml, std::string_view closing, std::size_t from)
{
    const std::size_t at = xml.find(closing, from);
    return at == std::string_view::npos ? xml.size() : at + closing.size();
}

} // namespace

std::size_t endOfTag(std::string_view xml, std::size_t begin)
{
    for (std::size_t at = begin; at < xml.size(); ++at) {
        const char c = xml[at];
        // A DOCTYPE ends for our purpose at its [, as the declarations within read like tags of their own.
        if (c == '>' || c == '[')
            return at + 1;
        if (c == '"' || c == '\'')
            at = after(xml, {&c, 1}, at + 1) - 1;
    }
    return xml.size();
}

std::vector<language::Range> elementRanges(std::string_view xml)
{
    std::vector<language::Range> elements;
    std::vector<std::size_t> open;
    for (std::size_t begin = 0, end = 0; (begin = xml.find('<', end)) != std::string_view::npos;) {
        const std::string_view rest = xml.substr(begin);
        if (rest.starts_with("<!--")) {
            end = after(xml, "-->", begin + 4);
        } else if (rest.starts_with("<![CDATA[")) {
            end = after(xml, "]]>", begin);
        } else if (rest.starts_with("<?")) {
            end = after(xml, "?>", begin);
        } else if (rest.starts_with("<!")) {
            end = endOfTag(xml, begin);
        } else if (rest.starts_with("</")) {
            end = endOfTag(xml, begin);
            if (!open.empty()) {
                elements[open.back()].end = end;
                open.pop_back();
            }
        } else {
            end = endOfTag(xml, begin);
            if (!xml.substr(0, end).ends_with("/>"))
                open.push_back(elements.size());
            elements.push_back({begin, end});
        }
    }
    return elements;
}

} // namespace espalier::widgets
