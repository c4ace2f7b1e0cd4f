#include "language/tokens.h"

#include "base/text_tools.h"
#include "xml/name.h"

#include <algorithm>
#include <array>

namespace espalier::language {
namespace {

class Scanner {
public:
    explicit Scanner(std::string_view text) : m_text(text) {}

    [[nodiscard]] bool atEnd() const { return m_at >= m_text.size(); }

    Token next()
    {
        const std::size_t begin = m_at;
        const Token::Kind kind = isAtSql() ? scanSql() : scan();
        if (kind != Token::Kind::Space && kind != Token::Kind::Comment) {
            std::shift_left(m_recent.begin(), m_recent.end(), 1);
            m_recent.back() = m_text.substr(begin, m_at - begin);
        }
        return {kind, {begin, m_at}};
    }

private:
    [[nodiscard]] char peek(std::size_t ahead = 0) const
    {
        return m_at + ahead < m_text.size() ? m_text[m_at + ahead] : '\0';
    }

    [[nodiscard]] std::string_view character(std::size_t ahead = 0) const
    {
        std::size_t length = 1;
        while (isUtf8Continuation(peek(ahead + length)))
            ++length;
        return m_text.substr(std::min(m_at + ahead, m_text.size()), length);
    }

    [[nodiscard]] bool nameStarts(std::size_t ahead = 0) const
    {
        return peek(ahead) != ':' && peek(ahead) != '\0' && xml::isName(character(ahead));
    }

    void skipWhile(auto isPart)
    {
        while (!atEnd() && isPart(peek()))
            ++m_at;
    }

    void skipName()
    {
        while (peek() != '\0' && (peek() == ':' ? nameStarts(1) : xml::isNameToken(character())))
            m_at += character().size();
    }

    Token::Kind scan()
    {
        if (isSpace(peek())) {
            skipWhile(isSpace);
            return Token::Kind::Space;
        }
        if (peek() == '#') {
            skipWhile([](char c) { return c != '\n' && c != '\r'; });
            return Token::Kind::Comment;
        }
        if (peek() == '"')
            return scanString();
        if (isDigit(peek()) || (peek() == '.' && isDigit(peek(1))))
            return scanNumber();
        if (peek() == '$' && (nameStarts(1) || isDigit(peek(1)))) {
            ++m_at;
            skipName();
            while (m_text[m_at - 1] == '-') // $a-$b is a subtraction
                --m_at;
            return Token::Kind::Variable;
        }
        if (nameStarts()) {
            skipName();
            return Token::Kind::Name;
        }
        return scanSymbol();
    }

    [[nodiscard]] bool isAtSql() const { return m_recent[0] == "sql" && m_recent[2] == "on" && m_recent[4] == "{"; }

    /// SQL has its own tokens, so all up to its closing brace is one string.
    Token::Kind scanSql()
    {
        const std::size_t start = m_at;
        skipSql(true);
        // A quote that is never closed should not take the rest of the project with it.
        if (atEnd()) {
            m_at = start;
            skipSql(false);
        }
        return Token::Kind::String;
    }

    void skipSql(bool quotesSpanLines)
    {
        for (char closer = '}'; !atEnd() && (peek() != '}' || closer != '}'); ++m_at) {
            if (peek() == closer || (peek() == '\n' && !quotesSpanLines))
                closer = '}';
            else if (closer == '}' && (peek() == '"' || peek() == '\''))
                closer = peek();
            else if (closer == '}' && (peek() == '#' || (peek() == '-' && peek(1) == '-')))
                closer = '\n';
        }
    }

    Token::Kind scanString()
    {
        for (++m_at; !atEnd() && peek() != '\n' && peek() != '\r'; ++m_at) {
            if (peek() == '"') {
                ++m_at;
                return Token::Kind::String;
            }
            if (peek() == '\\' && (peek(1) == '"' || peek(1) == '\\'))
                ++m_at;
        }
        return Token::Kind::UnclosedString;
    }

    Token::Kind scanNumber()
    {
        skipWhile(isDigit);
        if (peek() == '.' && isDigit(peek(1))) {
            ++m_at;
            skipWhile(isDigit);
        }
        return Token::Kind::Number;
    }

    Token::Kind scanSymbol()
    {
        constexpr std::array<std::string_view, 4> pairs{"//", "!=", "<=", ">="};
        if (std::ranges::find(pairs, m_text.substr(m_at, 2)) != pairs.end()) {
            m_at += 2;
            return Token::Kind::Symbol;
        }
        const bool isSymbol = std::string_view("{}[](),/=<>+-*~?@.|").find(peek()) != std::string_view::npos;
        m_at += character().size();
        return isSymbol ? Token::Kind::Symbol : Token::Kind::Stray;
    }

    std::string_view m_text;
    std::size_t m_at = 0;
    std::array<std::string_view, 5> m_recent; ///< The last tokens that mean something.
};

} // namespace

std::vector<Token> tokenise(std::string_view text)
{
    std::vector<Token> tokens;
    for (Scanner scanner(text); !scanner.atEnd();)
        tokens.push_back(scanner.next());
    tokens.push_back({Token::Kind::End, {text.size(), text.size()}});
    return tokens;
}

std::string stringLiteral(std::string_view value)
{
    std::string literal = "\"";
    for (const char c : value) {
        switch (c) {
        case '"': literal += "\\\""; break;
        case '\\': literal += "\\\\"; break;
        case '\n': literal += "\\n"; break;
        case '\r': literal += "\\r"; break;
        case '\t': literal += "\\t"; break;
        default: literal += c;
        }
    }
    return literal + '"';
}

} // namespace espalier::language
