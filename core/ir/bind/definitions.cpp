#include "ir/bind/definitions.h"

#include "base/text_tools.h"

namespace espalier::ir {
namespace {

using language::Token;
using language::Word;

template <typename Statement>
const Statement* statementCalled(const std::vector<Statement>& statements, const std::string& name)
{
    const auto found = std::ranges::find(statements, name, [](const Statement& each) { return each.name.text; });
    return found == statements.end() ? nullptr : &*found;
}

/// The names that stand before a parenthesis, but not after `new`.
std::vector<Word> callsIn(const language::SyntaxTree& tree, language::Range range)
{
    std::vector<Word> words;
    for (const Token& token : tree.tokensIn(range)) {
        if (token.kind != Token::Kind::Space && token.kind != Token::Kind::Comment)
            words.push_back({std::string(tree.slice(token.range)), token.range});
    }
    std::vector<Word> calls;
    for (std::size_t i = 1; i + 1 < words.size(); ++i) {
        if (words[i + 1].text == "(" && words[i - 1].text != "new")
            calls.push_back(words[i]);
    }
    return calls;
}

} // namespace

Definitions::Definitions(Problems& problems) : m_problems(problems), m_tree(problems.tree())
{
    for (const language::LookupStatement& each : m_tree.lookups) {
        claim(each.name, {}, each.range);
        addLookup(each);
    }
    for (const language::FunctionStatement& each : m_tree.functions)
        claim(each.name, each.parameters, each.range);
    for (const language::TemplateStatement& each : m_tree.templates)
        claim(each.name, each.parameters, each.range);
    findRecursion();
}

void Definitions::claim(const Word& name, const std::vector<Word>& parameters, language::Range range)
{
    const auto [first, isNew] = m_ranges.try_emplace(name.text, language::Range{name.range.end, range.end});
    if (!isNew)
        m_problems.error("duplicate-name", name.range,
                         text("line %1 already has %2", m_tree.span(first->second).line, name.text),
                         text("give one of them another name"));
    else if (functions::findFunction(name.text) || name.text == "copy" || name.text == "not")
        m_problems.error("duplicate-name", name.range, text("%1 is a word of the language", name.text),
                         text("choose another name"));
    StringSet seen;
    for (const Word& parameter : parameters) {
        if (!seen.insert(parameter.text).second)
            m_problems.error("redefined", parameter.range, text("$%1 already has a value", parameter.text),
                             text("choose another name"));
    }
}

void Definitions::addLookup(const language::LookupStatement& statement)
{
    auto entries = std::make_shared<std::vector<std::pair<std::string, std::string>>>();
    StringSet keys;
    for (const auto& [key, value] : statement.entries) {
        if (!keys.insert(key.text).second)
            m_problems.error("duplicate-name", key.range,
                             text("%1 already has an entry for %2", statement.name.text, inQuotes(key.text)),
                             text("remove one of the two"));
        entries->emplace_back(key.text, value.text);
    }
    m_lookups.try_emplace(statement.name.text,
                          Expr::Lookup{statement.name.text, std::move(entries),
                                       statement.fallback ? std::optional(statement.fallback->text) : std::nullopt});
}

void Definitions::findRecursion()
{
    std::map<std::string, std::vector<Word>> calls;
    for (const auto& [name, range] : m_ranges)
        calls[name] = callsIn(m_tree, range);
    for (const auto& [name, own] : calls) {
        StringSet seen;
        // Each with the call of its own that leads there.
        std::vector<std::pair<const Word*, const Word*>> open;
        for (const Word& call : own)
            open.emplace_back(&call, &call);
        for (std::size_t i = 0; i < open.size() && !callsItself(name); ++i) {
            const auto [call, first] = open[i];
            if (call->text == name) {
                m_recursive.insert(name);
                m_problems.error("recursion", first->range,
                                 call == first ? text("%1 calls itself", name)
                                               : text("%1 calls itself through %2", name, first->text),
                                 text("to go through a recursive structure, use copy with \"instead of\""));
            } else if (calls.contains(call->text) && seen.insert(call->text).second) {
                for (const Word& next : calls.at(call->text))
                    open.emplace_back(&next, first);
            }
        }
    }
}

const Expr::Lookup* Definitions::findLookup(const std::string& name) const
{
    const auto found = m_lookups.find(name);
    return found == m_lookups.end() ? nullptr : &found->second;
}

const language::FunctionStatement* Definitions::findFunction(const std::string& name) const
{
    return statementCalled(m_tree.functions, name);
}

const language::TemplateStatement* Definitions::findTemplate(const std::string& name) const
{
    return statementCalled(m_tree.templates, name);
}

std::vector<std::string> Definitions::functionNames() const
{
    std::vector<std::string> names;
    for (const functions::Function& known : functions::namedFunctions())
        names.emplace_back(known.name);
    for (const auto& [name, range] : m_ranges) {
        if (!findTemplate(name))
            names.push_back(name);
    }
    return names;
}

std::vector<std::string> Definitions::templateNames() const
{
    std::vector<std::string> names;
    for (const language::TemplateStatement& each : m_tree.templates)
        names.push_back(each.name.text);
    return names;
}

bool Definitions::checkCall(const language::Expression& call, const std::vector<Word>& parameters) const
{
    if (call.operands.size() == parameters.size())
        return true;
    std::vector<std::string> names;
    names.reserve(parameters.size());
    for (const Word& parameter : parameters)
        names.push_back('$' + parameter.text);
    m_problems.error("argument-count", call.range,
                     text("%1 does not take %2 arguments", call.text, call.operands.size()),
                     text("write %1(%2)", call.text, joined(names, ", ")));
    return false;
}

} // namespace espalier::ir
