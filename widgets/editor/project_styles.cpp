#include "widgets/editor/project_styles.h"

#include "base/finding.h"
#include "language/tokens.h"

#include <algorithm>
#include <set>

namespace espalier::widgets {
namespace {

using language::Token;
using Kind = Token::Kind;

/// A name with the tokens around it. Keywords are not reserved, so those decide whether it is one.
class NameInText {
public:
    NameInText(std::string_view text, std::span<const Token> tokens, std::size_t index)
        : m_text(text), m_tokens(tokens), m_index(index)
    {
    }

    [[nodiscard]] ProjectStyle style() const
    {
        if (isKeyword())
            return ProjectStyle::Keyword;
        return after().starts_with('(') ? ProjectStyle::Function : ProjectStyle::Plain;
    }

private:
    [[nodiscard]] Token token(std::ptrdiff_t away) const
    {
        const std::ptrdiff_t index = static_cast<std::ptrdiff_t>(m_index) + away;
        return index >= 0 && index < std::ssize(m_tokens) ? m_tokens[static_cast<std::size_t>(index)] : Token();
    }
    [[nodiscard]] Kind kind(std::ptrdiff_t away) const { return token(away).kind; }
    [[nodiscard]] std::string_view word(std::ptrdiff_t away) const
    {
        const language::Range range = token(away).range;
        return m_text.substr(range.begin, range.end - range.begin);
    }
    [[nodiscard]] std::string_view before() const { return m_text.substr(0, token(0).range.begin); }
    [[nodiscard]] std::string_view after() const { return m_text.substr(token(0).range.end); }

    [[nodiscard]] bool looksLikeStep() const
    {
        return before().ends_with('[') || before().ends_with('(') || before().ends_with(", ") ||
               after().find_first_of("/[]?,(") == 0 || after().starts_with(" =");
    }

    /// The function `if` has commas between its parentheses.
    [[nodiscard]] bool hasOneOperand() const
    {
        int depth = 0;
        for (std::ptrdiff_t away = 1; kind(away) != Kind::End; ++away) {
            depth +=
                (word(away) == "(" || word(away) == "[" ? 1 : 0) - (word(away) == ")" || word(away) == "]" ? 1 : 0);
            if (depth == 0 || (depth == 1 && word(away) == ","))
                return depth == 0;
        }
        return after().starts_with(' ');
    }

    [[nodiscard]] bool isKeyword() const
    {
        static const std::set<std::string_view> unlessSteps{
            "allow", "and",  "as",     "build",  "dependency", "distinct", "div",  "document",  "else",  "espalier",
            "from",  "has",  "key",    "let",    "mod",        "new",      "or",   "namespace", "query", "return",
            "root",  "rule", "select", "source", "sql",        "target",   "then", "to",        "where"};
        static const std::set<std::pair<std::string_view, std::string_view>> pairs{
            {"instead", "of"},     {"group", "by"},      {"order", "by"},
            {"group", "starting"}, {"starting", "with"}, {"namespace", "alias"}};
        const std::string_view name = word(0);
        if (word(-1) == "/" || word(-1) == "//" || word(-1) == "@")
            return false;
        if (pairs.contains({name, word(1)}) || pairs.contains({word(-1), name}))
            return true;
        if (word(-1) == "allow" && findingKindCalled(name))
            return true;
        const bool hasOperand = kind(1) == Kind::Variable || word(1) == "(" ||
                                (kind(1) == Kind::Name && word(2) == "(" && word(1) != "has");
        if (name == "param" || name == "copy" || name == "not")
            return hasOperand;
        if (name == "for")
            return kind(1) == Kind::Variable || word(1) == "distinct" || after().starts_with(" /");
        if (name == "if")
            return word(1) == "(" && hasOneOperand();
        if (name == "template" || name == "function" || name == "lookup" || name == "test")
            return kind(1) == Kind::Name && word(1) != "has" && (word(2) == "(" || word(2) == "{");
        if (name == "input" || name == "expect" || name == "location")
            return kind(1) == Kind::String;
        if (name == "in")
            return kind(-1) == Kind::Variable;
        if (name == "ascending" || name == "descending")
            return kind(-1) == Kind::Variable || word(-1) == ")" || word(-1) == "]" ||
                   (kind(-1) == Kind::Name && (word(-2) == "/" || word(-2) == "@"));
        const bool endsLookup = name == "else" && word(1) == "=" && (word(3) == "}" || kind(3) == Kind::End);
        return endsLookup || (unlessSteps.contains(name) && !looksLikeStep());
    }

    std::string_view m_text;
    std::span<const Token> m_tokens;
    std::size_t m_index;
};

ProjectStyle styleOf(std::string_view text, const Token& token)
{
    switch (token.kind) {
    case Kind::Comment: return ProjectStyle::Comment;
    case Kind::Variable: return ProjectStyle::Variable;
    case Kind::String:
    case Kind::UnclosedString:
    case Kind::Number: return ProjectStyle::String;
    case Kind::Symbol: return text[token.range.begin] == '@' ? ProjectStyle::Plain : ProjectStyle::Symbol;
    default: return ProjectStyle::Plain;
    }
}

} // namespace

std::string projectStyles(std::string_view lines)
{
    std::vector<Token> tokens = language::tokenise(lines);
    std::string styles;
    for (const Token& token : tokens)
        styles.resize(token.range.end, static_cast<char>(styleOf(lines, token)));
    std::erase_if(tokens, [](const Token& token) { return token.kind == Kind::Space || token.kind == Kind::Comment; });
    for (std::size_t index = 0; index < tokens.size(); ++index) {
        const auto [begin, end] = tokens[index].range;
        if (tokens[index].kind == Kind::Name)
            styles.replace(begin, end - begin, end - begin,
                           static_cast<char>(NameInText(lines, tokens, index).style()));
    }
    return styles;
}

} // namespace espalier::widgets
