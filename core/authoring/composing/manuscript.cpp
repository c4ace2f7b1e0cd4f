#include "authoring/composing/manuscript.h"

#include "authoring/composing/layout.h"
#include "authoring/draft/draft.h"
#include "base/text_tools.h"
#include "language/parser.h"

#include <algorithm>

namespace espalier::authoring::composing {

Manuscript::Manuscript(const CheckedProject& project)
    : SchemaNames(project), m_project(project), m_splicer(m_project.syntax())
{
}

void Manuscript::erase(Range range)
{
    const std::string& whole = syntax().text;
    const std::string lineBreak = std::string(m_splicer->newline()) + indentAt(whole, range.end);
    std::vector<std::string> comments;
    for (const language::Token& token : syntax().tokensIn(range)) {
        if (token.kind == language::Token::Kind::Comment)
            comments.emplace_back(syntax().slice(token.range));
    }
    const bool endsLine = spansLines(syntax().slice({range.end, std::min(range.end + 1, whole.size())}));
    const bool followsWord = range.begin > 0 && !isSpace(whole[range.begin - 1]);
    replace(range, comments.empty()
                       ? std::string()
                       : (followsWord ? " " : "") + joined(comments, lineBreak) + (endsLine ? "" : lineBreak));
}

void Manuscript::commit()
{
    std::string result = m_splicer->result();
    if (result == syntax().text) {
        m_splicer.emplace(syntax());
        return;
    }
    auto parsed = std::make_unique<language::SyntaxTree>(language::parse(std::move(result), {}));
    // A pattern can grow past a stated limit.
    if (!parsed->errors.empty())
        refuse(parsed->errors.front().what);
    m_splicer.emplace(*parsed);
    m_changed = std::move(parsed);
}

void Manuscript::addRule(const std::vector<std::string>& names, const std::string& from, const std::string& to)
{
    const std::vector<language::RuleStatement>& rules = syntax().rules;
    const auto isTaken = [&](const std::string& name) {
        return std::ranges::count(m_project.queryNames(), name) > 0 ||
               std::ranges::any_of(rules, [&](const language::RuleStatement& rule) { return rule.name.text == name; });
    };
    const auto free = std::ranges::find_if_not(names, isTaken);
    m_selected = free == names.end() ? freeName(names.back(), isTaken) : *free;

    std::size_t end = m_splicer->headerEnd();
    const auto goPast = [&end](const auto& statements) {
        if (!statements.empty())
            end = std::max(end, statements.back().range.end);
    };
    goPast(rules);
    if (rules.empty()) {
        goPast(syntax().keys);
        goPast(syntax().dependencies);
        goPast(syntax().allowances);
        goPast(syntax().parameters);
        goPast(syntax().lookups);
    }
    const std::vector<std::string> lines{"rule " + m_selected + " {", "  from " + from, "  to   " + to, "}"};
    m_splicer->insertAfter(end, joined(lines, m_splicer->newline()), true);
}

void Manuscript::addException(const std::string& statement)
{
    const language::SyntaxTree& tree = syntax();
    if (tree.exceptions.empty())
        m_splicer->insertAfter(tree.rules.empty() ? m_splicer->headerEnd() : tree.rules.back().range.end, statement,
                               true);
    else
        m_splicer->insertAfter(tree.exceptions.back().range.end, statement, false);
}

Change Manuscript::finish(Text title)
{
    commit();
    declarePrefixes(*m_splicer);
    commit();
    replace({0, syntax().text.size()}, laidOut(m_project.syntax(), syntax()));
    commit();
    if (syntax().text == m_project.syntax().text)
        refuse(text("it is so already"));
    refuseIfUnsound(m_project, syntax());
    const bool hasSelected = std::ranges::any_of(
        syntax().rules, [this](const language::RuleStatement& rule) { return rule.name.text == m_selected; });
    return {std::move(title), editsBetween(m_project.syntax().text, syntax().text), hasSelected ? m_selected : "",
            m_hint};
}

Change compose(const CheckedProject& project, Text title, const std::function<void(Manuscript&)>& gesture)
{
    if (std::optional<Change> refusal = refusalOfBrokenText(project))
        return std::move(*refusal);
    try {
        Manuscript manuscript(project);
        gesture(manuscript);
        return manuscript.finish(title);
    } catch (const Refusal& refusal) {
        return {.title = std::move(title), .refusal = refusal.why};
    }
}

} // namespace espalier::authoring::composing
