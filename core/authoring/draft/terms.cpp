#include "authoring/draft/terms.h"

#include "base/text_tools.h"
#include "language/parser.h"

#include <algorithm>

namespace espalier::authoring {

using language::Token;

std::string onOneLine(std::string_view text)
{
    std::string line;
    bool hasGap = false;
    for (const auto& [kind, range] : language::tokenise(text)) {
        const bool isGap = kind == Token::Kind::Space || kind == Token::Kind::Comment || kind == Token::Kind::End;
        if (!isGap)
            line.append(hasGap && !line.empty() ? " " : "").append(text, range.begin, range.end - range.begin);
        hasGap = isGap;
    }
    return line;
}

std::string_view loneVariable(std::string_view term)
{
    return term.starts_with('$') ? term.substr(1) : std::string_view();
}

std::vector<std::string> variablesIn(std::string_view expression)
{
    std::vector<std::string> variables;
    substituted(expression, [&](const std::string& variable) {
        if (std::ranges::count(variables, variable) == 0)
            variables.push_back(variable);
        return std::string();
    });
    return variables;
}

std::string substituted(std::string_view expression, const std::function<std::string(const std::string&)>& replacement)
{
    std::string result;
    for (const auto& [kind, range] : language::tokenise(expression)) {
        const std::string_view word = expression.substr(range.begin, range.end - range.begin);
        result += kind == Token::Kind::Variable ? replacement(std::string(word.substr(1))) : std::string(word);
    }
    return result;
}

language::Expression parsedExpression(std::string_view expression)
{
    if (firstInvalidUtf8(expression))
        refuse(text("this is not UTF-8 text"));
    const std::string line = onOneLine(expression);
    if (line.empty())
        refuse(text("write an expression"));
    const std::string opening = "espalier 1 rule r { from /r where (";
    const language::SyntaxTree tree = language::parse(opening + line + "\n) to /r }", {});
    if (!tree.errors.empty()) {
        const Diagnostic& fault = tree.errors.front();
        if (fault.where.line > 1)
            refuse(text("%1 is not complete", line));
        refuse(fault.remedy.empty() ? fault.what : text("%1; %2", fault.what.str(), fault.remedy.str()));
    }
    // Text such as `1) or (2` parses, but not as what stands between the two parentheses.
    int depth = 0;
    for (const Token& token : language::tokenise(line)) {
        depth += (line[token.range.begin] == '(' ? 1 : 0) - (line[token.range.begin] == ')' ? 1 : 0);
        if (depth < 0)
            refuse(text("%1 closes a parenthesis that it has not opened", line));
    }
    language::Expression parsed = tree.rules.front().wheres.front().condition;
    if (line.starts_with('(') && isTerm(parsed))
        return {language::Expression::Kind::Operator, "(", {std::move(parsed)}};
    return parsed;
}

bool isTerm(const language::Expression& expression)
{
    using Kind = language::Expression::Kind;
    return expression.kind != Kind::Operator && expression.kind != Kind::Path && expression.kind != Kind::For &&
           expression.kind != Kind::Member;
}

bool needsText(std::string_view expression, const std::set<std::string>& names)
{
    return std::ranges::any_of(language::tokenise(expression), [&](const Token& token) {
        const std::string word(expression.substr(token.range.begin, token.range.end - token.range.begin));
        return word == "/" || word == "//" || word == "[" || word == "return" || names.contains(word);
    });
}

bool isOneToken(std::string_view text, Token::Kind kind)
{
    if (firstInvalidUtf8(text))
        return false;
    const std::vector<Token> tokens = language::tokenise(text);
    return tokens.size() == 2 && tokens.front().kind == kind;
}

std::string nameAfter(std::string_view step)
{
    std::string name(step.substr(step.find_last_of("@:") + 1));
    // An abbreviation at its start is one word: "bicOrBEI" for "BICOrBEI".
    const auto isLower = [](char c) { return c >= 'a' && c <= 'z'; };
    const auto firstLower = static_cast<std::size_t>(std::ranges::find_if(name, isLower) - name.begin());
    const std::size_t lowered = firstLower == name.size() ? firstLower : std::max<std::size_t>(firstLower, 2) - 1;
    name = asciiLowered(name.substr(0, lowered)) + name.substr(lowered);
    while (name.ends_with('-'))
        name.pop_back();
    return isOneToken(name, Token::Kind::Name) ? name : "node";
}

std::string freeName(const std::string& stem, const std::function<bool(const std::string&)>& isTaken)
{
    std::string name = stem;
    for (int number = 2; isTaken(name); ++number)
        name = stem + std::to_string(number);
    return name;
}

} // namespace espalier::authoring
