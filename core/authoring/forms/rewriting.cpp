#include "authoring/forms/rewriting.h"

#include "authoring/composing/layout.h"
#include "authoring/draft/draft.h"
#include "authoring/forms/term_text.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

bool isSignificant(const language::Token& token)
{
    return token.kind != language::Token::Kind::Space && token.kind != language::Token::Kind::Comment;
}

Range tokenBefore(const language::SyntaxTree& syntax, std::size_t offset)
{
    const std::span<const language::Token> tokens = syntax.tokensIn({0, offset});
    return std::find_if(tokens.rbegin(), tokens.rend(), isSignificant)->range;
}

Range tokenAfter(const language::SyntaxTree& syntax, std::size_t offset)
{
    return std::ranges::find_if(syntax.tokensIn({offset, syntax.text.size()}), isSignificant)->range;
}

std::string lookupStatement(const Term& lookup, std::string_view newline)
{
    std::vector<std::string> entries;
    for (const auto& [key, value] : lookup.entries)
        entries.push_back(stringOf(key) + " = " + stringOf(value));
    if (lookup.fallback)
        entries.push_back("else = " + stringOf(*lookup.fallback));
    if (entries.empty())
        refuse(text("fill in the table: say what at least one value becomes"));
    const std::string line = "lookup " + lookup.text + " { " + joined(entries, ", ") + " }";
    const std::string indented = std::string(newline) + "  ";
    constexpr std::size_t longestLine = 100;
    return line.size() <= longestLine ? line
                                      : "lookup " + lookup.text + " {" + indented + joined(entries, ',' + indented) +
                                            std::string(newline) + '}';
}

/// Whether the variable was used in that statement before the change, and is now only bound.
bool hasLostItsUse(const Survey& before, const Survey& after, const Site& loop, const std::string& variable)
{
    const Range statement = after.statementAt(loop.loop->from.range.begin);
    if (after.countUses(variable, statement) != 1)
        return false;
    const Site* call = loop.enclosing(Site::Kind::Call);
    if (const auto* old = call ? before.findTemplate(call->item->expression.text) : nullptr)
        return before.countUses(variable, old->range) > 1;
    return std::ranges::any_of(before.syntax().rules, [&](const language::RuleStatement& old) {
        return old.name.text == loop.rule && before.countUses(variable, old.range) > 1;
    });
}

std::optional<std::string> withoutOneLeftover(const Survey& before, const Survey& after)
{
    Rewriting rewriting(after);
    for (const Site& site : after.sites()) {
        if (site.kind != Site::Kind::Loop)
            continue;
        for (const language::LetClause& let : site.loop->lets) {
            if (!hasLostItsUse(before, after, site, let.variable.text))
                continue;
            // The next of a list of lets takes over the keyword.
            if (const Range next = tokenAfter(after.syntax(), let.range.end); after.syntax().slice(next) == ",")
                rewriting.replace({let.variable.range.begin, tokenAfter(after.syntax(), next.end).begin}, {});
            else
                rewriting.erase(let.range);
            return rewriting.text();
        }
        for (const Binding& binding : std::span(site.variables->all()).subspan(site.firstOwnVariable)) {
            if (binding.item && hasLostItsUse(before, after, site, binding.name)) {
                rewriting.removeItem(*binding.item);
                return rewriting.text();
            }
        }
    }
    return std::nullopt;
}

} // namespace

void Rewriting::erase(Range range)
{
    const language::SyntaxTree& syntax = m_survey.syntax();
    const Range before{tokenBefore(syntax, range.begin).end, range.begin};
    // What follows must not end up in a comment.
    replace({isBlank(syntax.slice(before)) ? before.begin : range.begin, range.end}, {});
}

std::string Rewriting::gapLike(std::size_t offset) const
{
    const std::string& text = m_survey.syntax().text;
    const std::size_t before = text.find_last_not_of(" \t", offset - 1);
    if (text[before] != '\n' && text[before] != '\r')
        return " ";
    return std::string(m_splicer.newline()) + text.substr(before + 1, offset - before - 1);
}

void Rewriting::addItem(const Site& site, const std::string& item)
{
    const language::Step& step = site.step();
    const bool goesOn = site.index + 1 < site.path->steps.size();
    if (step.brackets) {
        const std::size_t end = tokenBefore(m_survey.syntax(), step.brackets->end - 1).end;
        insert(end, ',' + gapLike(tokenAfter(m_survey.syntax(), step.brackets->begin + 1).begin) + item);
    } else if (goesOn && !step.value && site.path->steps[site.index + 1].axis == language::Axis::Child) {
        replace(site.path->steps[site.index + 1].axisRange, "[");
        insert(site.path->range.end, ", " + item + ']');
    } else {
        insert(endOfMarks(step), '[' + item + ']');
    }
}

void Rewriting::removeItem(Range item)
{
    const language::SyntaxTree& syntax = m_survey.syntax();
    const Range before = tokenBefore(syntax, item.begin);
    const Range after = tokenAfter(syntax, item.end);
    const bool opensList = syntax.slice(before) == "[" || syntax.slice(before) == "(" || syntax.slice(before) == "{";
    if (syntax.slice(before) == ",") {
        replace(before, {});
        erase(item);
    } else if (opensList && syntax.slice(after) == ",") {
        replace({item.begin, syntax.text.find_first_not_of(" \t\r\n", after.end)}, {});
    } else if (syntax.slice(before) == "[") {
        replace({before.begin, after.end}, {});
    } else {
        replace(item, opensList ? "" : "()");
    }
}

void Rewriting::govern(const Site& site, const std::string& opening)
{
    if (site.index == 0 && site.item) {
        insert(site.item->range.begin, opening);
        return;
    }
    if (site.index == 0)
        refuse(espalier::text("the root is always there"));
    const language::Step& above = site.path->steps[site.index - 1];
    if (above.value || site.step().axis != language::Axis::Child)
        refuse(espalier::text("put %1 between the brackets of its parent first, in the text", site.step().name.text));
    if (above.brackets)
        replace({tokenBefore(m_survey.syntax(), above.brackets->end - 1).end, site.step().axisRange.end},
                ", " + opening);
    else
        replace(site.step().axisRange, '[' + opening);
    insert(site.path->range.end, "]");
}

std::string Rewriting::write(const Variables& variables, const Term& term)
{
    std::string expression = printTerm(m_survey, variables, term);
    nameSteps(variables, expression);
    define(term);
    return expression;
}

void Rewriting::nameSteps(const Variables& variables, std::string_view expression)
{
    for (const std::string& name : variablesIn(expression)) {
        const Binding* binding = variables.find(name);
        if (binding && binding->namePlace)
            m_stepNames[*binding->namePlace] = name;
    }
}

void Rewriting::addTemplate(const std::string& statement)
{
    const language::SyntaxTree& syntax = m_survey.syntax();
    std::size_t end = m_splicer.headerEnd();
    const auto follow = [&end](const auto& statements) {
        end = statements.empty() ? end : std::max(end, statements.back().range.end);
    };
    follow(syntax.parameters);
    follow(syntax.lookups);
    follow(syntax.functions);
    follow(syntax.templates);
    m_splicer.insertAfter(end, statement, true);
}

template <typename Statement>
void Rewriting::state(const std::vector<Statement>& existing, const Term& term, const std::string& statement)
{
    if (!isOneToken(term.text, language::Token::Kind::Name))
        refuse(espalier::text("a name starts with a letter, and has only letters, digits, - and _"));
    if (!m_defined.insert((term.kind == Term::Kind::Parameter ? "$" : "") + term.text).second)
        return;
    const auto old = std::ranges::find_if(existing, [&](const Statement& each) { return each.name.text == term.text; });
    if (old != existing.end() && term.isNew)
        refuse(espalier::text("the name %1 is taken", term.text));
    if (old != existing.end())
        replace(old->range, statement);
    else
        m_splicer.insertAfter(existing.empty() ? m_splicer.headerEnd() : existing.back().range.end, statement,
                              existing.empty());
}

void Rewriting::define(const Term& term)
{
    for (const Term& operand : term.operands)
        define(operand);
    const language::SyntaxTree& syntax = m_survey.syntax();
    const Variables none(m_survey.resolver(Side::Source));
    if (term.kind == Term::Kind::Parameter) {
        if (term.isNew || parseTerm(m_survey, none, '$' + term.text).fallback != term.fallback)
            state(syntax.parameters, term,
                  "param $" + term.text + (term.fallback ? " = " + stringOf(*term.fallback) : ""));
    } else if (term.kind == Term::Kind::Lookup) {
        const Term old = term.isNew ? Term() : parseTerm(m_survey, none, term.text + "(0)");
        if (term.isNew || old.entries != term.entries || old.fallback != term.fallback)
            state(syntax.lookups, term, lookupStatement(term, m_splicer.newline()));
    } else if (term.kind == Term::Kind::Function && (term.isNew || term.operands.back().spelling.empty())) {
        const std::string parameters = term.parameters.empty() ? "" : '$' + joined(term.parameters, ", $");
        state(syntax.functions, term,
              "function " + term.text + '(' + parameters + ") { " + printBody(m_survey, term) + " }");
    }
}

std::string Rewriting::text() const
{
    Splicer splicer = m_splicer;
    for (const auto& [place, name] : m_stepNames)
        splicer.replace({place, place}, " as $" + name);
    for (const auto& [range, replacement] : m_edits)
        splicer.replace(range, replacement);
    const std::string changed = splicer.result();
    for (const auto& [prefix, uri] : m_survey.prefixes()) {
        const auto declares = [&prefix = prefix](const auto& each) { return each.prefix.text == prefix; };
        if (changed.find(prefix + ':') != std::string::npos &&
            std::ranges::none_of(m_survey.syntax().namespaces, declares))
            splicer.insertAfter(splicer.headerEnd(), "namespace " + prefix + " = " + language::stringLiteral(uri),
                                false);
    }
    return splicer.result();
}

Change Rewriting::finish(Text title, std::string rule) const
{
    auto changed = std::make_unique<Survey>(m_survey, text());
    while (changed->syntax().errors.empty()) {
        std::optional<std::string> tidier = withoutOneLeftover(m_survey, *changed);
        if (!tidier)
            break;
        changed = std::make_unique<Survey>(m_survey, std::move(*tidier));
    }
    const CheckedProject& project = m_survey.project();
    if (!changed->syntax().errors.empty())
        refuse(changed->syntax().errors.front().what);
    refuseIfUnsound(project, changed->syntax());
    return {std::move(title),
            editsBetween(project.syntax().text, composing::laidOut(project.syntax(), changed->syntax())),
            std::move(rule)};
}

} // namespace espalier::authoring
