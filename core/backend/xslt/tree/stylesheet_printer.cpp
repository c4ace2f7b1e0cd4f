#include "backend/xslt/tree/stylesheet.h"

#include "base/text_tools.h"
#include "xquery/printer.h"

#include <algorithm>

// Until a line is laid out, each place where it may be broken holds one of two control characters. No escaped text has
// those.
namespace espalier::backend::xslt {
namespace {

constexpr std::size_t pageWidth = 140;
constexpr char spaceOrBreak = '\1';
constexpr char nothingOrBreak = '\2';

std::string asMarkup(std::string_view text)
{
    constexpr char32_t nextLine = 0x85;
    constexpr char32_t lineSeparator = 0x2028;
    std::string result;
    for (const char32_t c : decodeUtf8(text)) {
        if (c < U' ' || c == nextLine || c == lineSeparator)
            result += "&#" + std::to_string(c) + ';';
        else if (c == U'&' || c == U'<')
            result += c == U'&' ? "&amp;" : "&lt;";
        else if (c == U'"')
            result += "&quot;";
        else if (c == U'>' && result.ends_with(']'))
            result += "&gt;";
        else
            appendUtf8(result, c);
    }
    return result;
}

std::string withDoubled(std::string_view text, std::string_view characters)
{
    std::string result;
    for (const char c : text)
        result.append(characters.find(c) == std::string_view::npos ? 1 : 2, c);
    return result;
}

/// XPath has no references in its strings, so each is spelt here, and XQuery's printer takes it for a symbol.
void spellStrings(Expr& expression)
{
    if (expression.kind == Expr::Kind::String)
        expression = xquery::step('\'' + asMarkup(withDoubled(expression.text, "'")) + '\'');
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const Expr& last = expression.operands.empty() ? expression : expression.operands.back();
    const bool hasBareKey = expression.kind == Expr::Kind::Lookup && last.kind == Expr::Kind::String &&
                            !last.text.empty() && std::ranges::all_of(last.text, isLetter);
    for (Expr& operand : expression.operands) {
        if (!hasBareKey || &operand != &last)
            spellStrings(operand);
    }
    for (xquery::Clause& clause : expression.clauses)
        std::ranges::for_each(clause.values, spellStrings);
}

std::string asXPath(Expr expression, bool mayBeList)
{
    spellStrings(expression);
    const bool isList = mayBeList && expression.kind == Expr::Kind::Sequence && !expression.operands.empty();
    std::vector<std::string> items;
    for (const Expr& each : isList ? expression.operands : Exprs{expression})
        items.push_back(xquery::print(each));
    const std::string lines = joined(items, ",\n");
    std::string result;
    for (std::string_view line : split(lines, '\n')) {
        line = trimmed(line);
        if (!result.empty()) {
            const bool touches =
                result.ends_with('(') || result.ends_with('[') || line.starts_with(')') || line.starts_with(']');
            result += touches ? nothingOrBreak : spaceOrBreak;
        }
        for (const char c : line)
            result += c == '<' ? "&lt;" : c == '>' && result.ends_with(']') ? "&gt;" : std::string(1, c);
    }
    return result;
}

std::string markupOf(const Attribute& attribute)
{
    switch (attribute.form) {
    case Attribute::Form::Plain: break;
    case Attribute::Form::XPath: return asXPath(attribute.value, true);
    case Attribute::Form::Template:
        return attribute.value.kind == Expr::Kind::String ? asMarkup(withDoubled(attribute.value.text, "{}"))
                                                          : '{' + asXPath(attribute.value, true) + '}';
    }
    std::string text = asMarkup(attribute.value.text);
    for (std::size_t at = 0; attribute.name == "match" && (at = text.find(" | ", at)) != std::string::npos;)
        text[at] = spaceOrBreak;
    return text;
}

std::string startTagOf(const Node& node)
{
    std::string tag = '<' + node.name;
    for (const Attribute& each : node.attributes)
        tag += (&each == node.attributes.data() ? ' ' : spaceOrBreak) + each.name + "=\"" + markupOf(each) + '"';
    return tag + (node.children.empty() ? "/>" : ">");
}

bool holdsText(const Node& node)
{
    return node.children.size() == 1 && node.children.front().name.empty();
}

/// Nothing if it is too much for one line, or has too many levels to be read there.
std::optional<std::string> asOneLine(const Node& node, std::size_t room, int levels)
{
    if (levels == 0 || node.children.size() > 1)
        return std::nullopt;
    std::string line = startTagOf(node);
    if (holdsText(node)) {
        line += markupOf(node.children.front().attributes.front());
    } else if (!node.children.empty()) {
        const Node& child = node.children.front();
        const std::optional<std::string> inner =
            child.comment.empty() ? asOneLine(child, room, levels - 1) : std::nullopt;
        if (!inner)
            return std::nullopt;
        line += *inner;
    }
    line += node.children.empty() ? "" : "</" + node.name + '>';
    return line.size() <= room ? std::optional(line) : std::nullopt;
}

class Page {
public:
    void write(const Node& node, std::size_t indent)
    {
        constexpr int mostLevelsInLine = 3;
        writeComment(node.comment, indent);
        const std::size_t room = pageWidth - std::min(indent, pageWidth / 2);
        if (const std::optional<std::string> line = asOneLine(node, room, mostLevelsInLine))
            return writeLine(*line, indent);
        std::string start = startTagOf(node);
        const std::string end = "</" + node.name + '>';
        if (holdsText(node))
            return writeLine(start + markupOf(node.children.front().attributes.front()) + end, indent);
        auto child = node.children.begin();
        // The parameters of a function are part of its heading.
        for (; node.name == "xsl:function" && child != node.children.end() && child->name == "xsl:param"; ++child)
            start += nothingOrBreak + unbroken(startTagOf(*child));
        writeLine(start, indent);
        for (; child != node.children.end(); ++child) {
            const bool startsPart = indent == 0 && child != node.children.begin() && !child->comment.empty();
            m_text += startsPart ? "\n" : "";
            write(*child, indent + 2);
        }
        if (!node.children.empty())
            writeLine(end, indent);
    }

    [[nodiscard]] std::string text() && { return std::move(m_text); }

private:
    static std::string unbroken(std::string text)
    {
        std::ranges::replace(text, spaceOrBreak, ' ');
        std::erase(text, nothingOrBreak);
        return text;
    }

    void writeComment(const std::string& comment, std::size_t indent)
    {
        if (comment.empty())
            return;
        std::string line = "<!-- ";
        for (const char c : collapsed(comment)) {
            if (c == '-' && line.ends_with('-'))
                line += ' ';
            line += static_cast<unsigned char>(c) <= ' ' ? spaceOrBreak : c;
        }
        writeLine(line + " -->", indent);
    }

    /// Fills as many lines as it takes.
    void writeLine(std::string_view line, std::size_t indent)
    {
        constexpr std::size_t hangingIndent = 4;
        constexpr std::string_view breaks = "\1\2";
        const std::size_t width = std::max(pageWidth, indent + pageWidth / 2);
        std::size_t start = m_text.size();
        m_text.append(indent, ' ');
        for (std::size_t at = 0; at < line.size();) {
            const std::size_t end = std::min(line.find_first_of(breaks, at + 1), line.size());
            if (at > 0 && m_text.size() - start + end - at > width) {
                start = m_text.size() + 1;
                m_text += '\n' + std::string(indent + hangingIndent, ' ');
                ++at;
            }
            m_text += unbroken(std::string(line.substr(at, end - at)));
            at = end;
        }
        m_text += '\n';
    }

    std::string m_text;
};

} // namespace

std::string print(const Node& stylesheet)
{
    Page page;
    page.write(stylesheet, 0);
    return std::move(page).text();
}

} // namespace espalier::backend::xslt
