#include "language/expression_parser.h"

#include "language/loop_parser.h"
#include "language/pattern_parser.h"

#include <algorithm>
#include <charconv>

namespace espalier::language {
namespace {

using Kind = Expression::Kind;

class ExpressionParser {
public:
    explicit ExpressionParser(TokenCursor& cursor) : m_cursor(cursor) {}

    Expression nested(std::size_t level)
    {
        const TokenCursor::Nesting nesting(m_cursor);
        return binary(level);
    }

    Expression term()
    {
        if (m_cursor.at(Token::Kind::Variable))
            return member(leaf(Kind::Variable, m_cursor.variable()));
        if (m_cursor.at(Token::Kind::String))
            return leaf(Kind::String, m_cursor.string());
        if (m_cursor.at(Token::Kind::Number))
            return leaf(Kind::Number, m_cursor.take());
        return member(m_cursor.at("(") ? parenthesised() : call());
    }

private:
    /// From the loosest to the tightest. `not` stands before a comparison, and a minus sign before a term.
    static const std::vector<std::vector<std::string_view>>& levels()
    {
        static const std::vector<std::vector<std::string_view>> operators{
            {"or"}, {"and"}, {"=", "!=", "<", "<=", ">", ">="}, {"+", "-"}, {"*", "div", "mod"}};
        return operators;
    }
    static constexpr std::size_t comparisons = 2;

    static Expression leaf(Kind kind, Word word) { return {kind, std::move(word.text), {}, word.range}; }

    Expression prefixed(std::size_t level)
    {
        const Word sign = m_cursor.take();
        Expression result{Kind::Operator, sign.text};
        result.operands.push_back(nested(level));
        result.range = m_cursor.since(sign.range.begin);
        return result;
    }

    Expression binary(std::size_t level)
    {
        if (level == levels().size())
            return primary();
        if (level == comparisons && m_cursor.at("not"))
            return prefixed(level);
        const std::size_t begin = m_cursor.offset();
        std::optional<TokenCursor::Nesting> nesting;
        Expression left = binary(level + 1);
        while (std::ranges::any_of(levels()[level], [this](std::string_view each) { return m_cursor.at(each); })) {
            const Word sign = m_cursor.take();
            // A long list of alternatives is one node, so that it does not count as deep.
            if (level >= comparisons || !left.isOperator(sign.text)) {
                if (nesting)
                    nesting->deepen();
                else
                    nesting.emplace(m_cursor);
                Expression outer{Kind::Operator, sign.text};
                outer.operands.push_back(std::move(left));
                left = std::move(outer);
            }
            left.operands.push_back(binary(level + 1));
            left.range = m_cursor.since(begin);
        }
        return left;
    }

    [[nodiscard]] bool atSlash() const { return m_cursor.at("/") || m_cursor.at("//"); }

    Expression primary()
    {
        if (m_cursor.at("-"))
            return prefixed(levels().size());
        if (m_cursor.at("for") && !m_cursor.at("(", 1))
            return loop();
        std::optional<Expression> origin;
        if (!atSlash())
            origin = term();
        if (!atSlash() && !m_cursor.at("["))
            return std::move(*origin);
        if (origin && atSlash() && (m_cursor.at(Token::Kind::Number, 1) || m_cursor.at(Token::Kind::Variable, 1)))
            m_cursor.fail(text("to divide, write div"));
        const auto path = std::make_shared<const Path>(parsePathExpression(m_cursor, std::move(origin)));
        return {.kind = Kind::Path, .range = path->range, .path = path};
    }

    Expression loop()
    {
        const std::size_t begin = m_cursor.offset();
        Expression result{.kind = Kind::For, .loop = std::make_shared<const Loop>(parseLoop(m_cursor, "for"))};
        m_cursor.expect("return");
        result.operands.push_back(nested(0));
        result.range = m_cursor.since(begin);
        return result;
    }

    Expression parenthesised()
    {
        const Word opening = m_cursor.take();
        Expression inner = nested(0);
        m_cursor.close(")", opening);
        inner.range = m_cursor.since(opening.range.begin);
        return inner;
    }

    Expression call()
    {
        const std::size_t begin = m_cursor.offset();
        const bool isNew = m_cursor.at(Token::Kind::Name, 1) && m_cursor.accept("new");
        if (m_cursor.at(Token::Kind::Name) && (m_cursor.at(")", 1) || m_cursor.at("/", 1)))
            m_cursor.fail(text("start a path with a $variable or with /, or put a text in double quotes"));
        if (!m_cursor.at(Token::Kind::Name) || !m_cursor.at("(", 1))
            m_cursor.fail(text("write a $variable, a \"string\" or a function call here"));
        Expression result{isNew ? Kind::New : Kind::Call, m_cursor.take().text};
        m_cursor.list(")", [&] { result.operands.push_back(nested(0)); });
        result.range = m_cursor.since(begin);
        if (result.text == "if" && m_cursor.at("then"))
            m_cursor.fail(text("for a value, write if(condition, then, else)"));
        return result;
    }

    Expression member(Expression sequence)
    {
        const bool isPosition = m_cursor.at(Token::Kind::Number, 1) || (m_cursor.at("last", 1) && m_cursor.at("(", 2));
        // The brackets after `as new f(…)` are those of its step.
        if (!m_cursor.at("[") || !isPosition || sequence.kind == Kind::New)
            return sequence;
        const Word opening = m_cursor.take();
        const Position position = parsePosition(m_cursor).value();
        m_cursor.close("]", opening);
        const Range range = m_cursor.since(sequence.range.begin);
        return {Kind::Member,
                position.number == Position::last ? "last" : std::to_string(position.number),
                {std::move(sequence)},
                range};
    }

    TokenCursor& m_cursor;
};

} // namespace

Expression parseExpression(TokenCursor& cursor)
{
    return ExpressionParser(cursor).nested(0);
}

Expression parseTerm(TokenCursor& cursor)
{
    return ExpressionParser(cursor).term();
}

std::optional<Position> parsePosition(TokenCursor& cursor)
{
    const std::size_t begin = cursor.offset();
    if (cursor.at("(", 1) && cursor.accept("last")) {
        cursor.close(")", cursor.take());
        return Position{Position::last, cursor.since(begin)};
    }
    if (!cursor.at(Token::Kind::Number))
        return std::nullopt;
    const Word digits = cursor.take();
    const char* end = digits.text.data() + digits.text.size();
    std::uint32_t number = 0;
    if (std::from_chars(digits.text.data(), end, number).ptr != end || number == 0)
        cursor.fail(digits.range, text("%1 is not a position", digits.text), text("count 1, 2, 3 and so on"));
    return Position{number, digits.range};
}

} // namespace espalier::language
