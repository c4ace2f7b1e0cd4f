#include "authoring/draft/splicer.h"

#include "authoring/draft/weave.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

std::size_t orEnd(std::size_t found, std::string_view text)
{
    return std::min(found, text.size());
}

std::size_t countLines(std::string_view space, std::string_view newline)
{
    return static_cast<std::size_t>(std::ranges::count(space, newline.back()));
}

} // namespace

Splicer::Splicer(const language::SyntaxTree& syntax) : m_syntax(syntax)
{
    const std::size_t first = syntax.text.find_first_of("\r\n");
    if (first != std::string::npos && syntax.text[first] == '\r')
        m_newline = syntax.text[first + 1] == '\n' ? "\r\n" : "\r";
}

Range Splicer::commentAfter(std::size_t offset) const
{
    const std::string& text = m_syntax.text;
    const std::size_t next = orEnd(text.find_first_not_of(" \t", offset), text);
    return {offset, text[next] == '#' ? orEnd(text.find_first_of("\r\n", next), text) : offset};
}

void Splicer::replace(Range range, std::string text)
{
    m_edits.push_back({range, std::move(text)});
}

void Splicer::rewrite(Range statement, std::string_view printedBefore, std::string_view fresh)
{
    if (fresh == printedBefore)
        return;
    const std::string_view original = m_syntax.slice(statement);
    const bool isStandard = original == weave({}, printedBefore, m_newline);
    replace(statement, weave(isStandard ? std::string_view() : original, fresh, m_newline));
}

void Splicer::amend(Range statement, std::string_view printedBefore, std::string_view fresh)
{
    if (fresh != printedBefore)
        replace(statement, weave(m_syntax.slice(statement), fresh, m_newline));
}

void Splicer::remove(Range statement)
{
    std::vector<std::string> comments;
    for (const language::Token& token : m_syntax.tokens) {
        if (token.kind == language::Token::Kind::Comment && token.range.begin >= statement.begin &&
            token.range.end <= statement.end)
            comments.emplace_back(m_syntax.slice(token.range));
    }
    const std::string& text = m_syntax.text;
    const Range before{text.find_last_not_of(" \t\r\n", statement.begin - 1) + 1, statement.begin};
    const Range after{statement.end, orEnd(text.find_first_not_of(" \t\r\n", statement.end), text)};
    const std::size_t linesAfter = countLines(m_syntax.slice(after), m_newline);
    const bool endsLine = linesAfter > 0 || after.end == text.size();

    // Of the two gaps around it, the wider one stays.
    if (!comments.empty())
        replace(statement, joined(comments, m_newline) + std::string(endsLine ? "" : m_newline));
    else if (after.end == text.size() || (endsLine && countLines(m_syntax.slice(before), m_newline) <= linesAfter))
        replace({before.begin, statement.end}, {});
    else
        replace({statement.begin, before.begin == before.end ? statement.end : after.end}, {});
}

void Splicer::insertAfter(std::size_t offset, std::string_view fresh, bool leavesBlankLine)
{
    const std::string& text = m_syntax.text;
    const std::size_t end = orEnd(text.find_first_not_of(" \t", commentAfter(offset).end), text);
    const bool endsLine = end == text.size() || text[end] == '\r' || text[end] == '\n';
    std::string lines(leavesBlankLine ? m_newline : "");
    lines.append(m_newline).append(fresh).append(endsLine ? "" : m_newline);
    replace({end, end}, std::move(lines));
}

std::size_t Splicer::versionEnd() const
{
    const auto version = std::ranges::find(m_syntax.tokens, language::Token::Kind::Number, &language::Token::kind);
    return version == m_syntax.tokens.end() ? 0 : version->range.end;
}

std::size_t Splicer::headerEnd() const
{
    std::size_t end = versionEnd();
    const std::size_t firstRule = m_syntax.rules.empty() ? m_syntax.text.size() : m_syntax.rules.front().range.begin;
    const auto reach = [&](Range range) { end = range.end <= firstRule ? std::max(end, range.end) : end; };
    for (const auto* file : {&m_syntax.source, &m_syntax.target, &m_syntax.document}) {
        if (*file)
            reach((*file)->range);
    }
    for (const language::NamespaceStatement& binding : m_syntax.namespaces)
        reach(binding.range);
    for (const language::AliasStatement& alias : m_syntax.aliases)
        reach(alias.range);
    return end;
}

std::string Splicer::result() const
{
    std::vector<Edit> edits = m_edits;
    std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.range.begin, edit.range.end); });
    return applied(m_syntax.text, edits);
}

} // namespace espalier::authoring
