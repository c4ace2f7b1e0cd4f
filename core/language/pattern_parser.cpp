#include "language/pattern_parser.h"

#include "base/stated_limits.h"

#include <algorithm>
#include <charconv>

namespace espalier::language {
namespace {

using Kind = Expression::Kind;

class ExpressionParser {
public:
    explicit ExpressionParser(TokenCursor& cursor) : m_cursor(cursor) {}

    Expression expression() { return binary(0); }

    Expression term()
    {
        const std::size_t begin = m_cursor.offset();
        if (m_cursor.at(Token::Kind::Variable))
            return leaf(Kind::Variable, m_cursor.variable());
        if (m_cursor.at(Token::Kind::String))
            return leaf(Kind::String, m_cursor.string());
        if (m_cursor.at(Token::Kind::Number))
            return leaf(Kind::Number, m_cursor.take());
        const bool isNew = m_cursor.at(Token::Kind::Name, 1) && m_cursor.accept("new");
        if (!m_cursor.at(Token::Kind::Name) || !m_cursor.at("(", 1))
            m_cursor.fail(text("write a $variable, a \"string\" or a function call here"));
        Expression call{isNew ? Kind::New : Kind::Call, m_cursor.take().text};
        m_cursor.list(")", [&] { call.operands.push_back(nested(0)); });
        call.range = m_cursor.since(begin);
        return call;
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

    void deepen()
    {
        if (++m_depth > limits::expressionDepth.most)
            limits::expressionDepth.refuse(m_cursor.tree().span(m_cursor.peek().range));
    }

    Expression nested(std::size_t level)
    {
        deepen();
        Expression inner = binary(level);
        --m_depth;
        return inner;
    }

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
        const std::size_t depthBefore = m_depth;
        Expression left = binary(level + 1);
        while (std::ranges::any_of(levels()[level], [this](std::string_view each) { return m_cursor.at(each); })) {
            const Word sign = m_cursor.take();
            // A long list of alternatives is one node, so that it does not count as deep.
            if (level >= comparisons || !left.isOperator(sign.text)) {
                deepen();
                Expression outer{Kind::Operator, sign.text};
                outer.operands.push_back(std::move(left));
                left = std::move(outer);
            }
            left.operands.push_back(binary(level + 1));
            left.range = m_cursor.since(begin);
        }
        m_depth = depthBefore;
        return left;
    }

    Expression primary()
    {
        if (m_cursor.at("-"))
            return prefixed(levels().size());
        if (!m_cursor.at("("))
            return term();
        const Word opening = m_cursor.take();
        Expression inner = nested(0);
        m_cursor.close(")", opening);
        inner.range = m_cursor.since(opening.range.begin);
        return inner;
    }

    TokenCursor& m_cursor;
    std::size_t m_depth = 0;
};

class PathParser {
public:
    PathParser(TokenCursor& cursor, bool namesOnly) : m_cursor(cursor), m_namesOnly(namesOnly) {}

    Path path()
    {
        const std::size_t begin = m_cursor.offset();
        Path result;
        do
            result.steps.push_back(step());
        while (axisAhead());
        result.range = m_cursor.since(begin);
        return result;
    }

private:
    [[nodiscard]] std::optional<Axis> axisAhead() const
    {
        if (m_cursor.at("/"))
            return Axis::Child;
        if (m_cursor.at("//"))
            return Axis::Descendant;
        if (m_cursor.at("+"))
            return Axis::NextSibling;
        return m_cursor.at("~") ? std::optional(Axis::LaterSibling) : std::nullopt;
    }

    void countStep()
    {
        if (++m_steps > limits::patternSize.most)
            limits::patternSize.refuse(m_cursor.tree().span(m_cursor.peek().range));
    }

    Step step()
    {
        countStep();
        Step result{.axis = axisAhead().value_or(Axis::Child), .axisRange = m_cursor.since(m_cursor.offset())};
        if (axisAhead())
            result.axisRange = m_cursor.take().range;
        const std::size_t begin = m_cursor.offset();
        result.isAttribute = m_cursor.accept("@");
        if (!m_cursor.at(Token::Kind::Name) && (result.isAttribute || !m_cursor.at("*")))
            m_cursor.fail(text("write the name of an element, an @attribute or * here"));
        result.name = {m_cursor.take().text, m_cursor.since(begin)};
        if (!m_namesOnly)
            details(result);
        result.range = m_cursor.since(begin);
        return result;
    }

    void details(Step& step)
    {
        if (m_cursor.at("?"))
            step.optionalMark = m_cursor.take().range;
        if (m_cursor.accept("as")) {
            if (m_cursor.at("new") && m_cursor.at(Token::Kind::Name, 1)) {
                countStep();
                step.identity = ExpressionParser(m_cursor).term();
            } else {
                step.alias = m_cursor.variable();
            }
        }
        if (m_cursor.at("[")) {
            const Word opening = m_cursor.take();
            do
                item(step);
            while (m_cursor.accept(","));
            m_cursor.close("]", opening);
            step.brackets = m_cursor.since(opening.range.begin);
        }
        if (m_cursor.at("["))
            m_cursor.fail(text("put all items in one pair of brackets, with commas between them"));
        if (m_cursor.at("!=") || m_cursor.at("<") || m_cursor.at("<=") || m_cursor.at(">") || m_cursor.at(">="))
            m_cursor.fail(text("bind the value with = $variable, and compare that in a where clause"));
        if (m_cursor.at("=") || m_cursor.at("has")) {
            const Word sign = m_cursor.take();
            step.value = {sign.text == "has", ExpressionParser(m_cursor).term(), m_cursor.since(sign.range.begin)};
        }
    }

    void item(Step& owner)
    {
        const std::size_t begin = m_cursor.offset();
        if (m_cursor.at(Token::Kind::Number)) {
            const Word digits = m_cursor.take();
            const char* end = digits.text.data() + digits.text.size();
            std::uint32_t number = 0;
            if (std::from_chars(digits.text.data(), end, number).ptr != end || number == 0)
                m_cursor.fail(digits.range, text("%1 is not a position", digits.text), text("count 1, 2, 3 and so on"));
            owner.positions.push_back({number, digits.range});
        } else if (m_cursor.at("(", 1) && m_cursor.accept("last")) {
            m_cursor.close(")", m_cursor.take());
            owner.positions.push_back({Position::last, m_cursor.since(begin)});
        } else {
            if (axisAhead().value_or(Axis::Descendant) != Axis::Descendant)
                m_cursor.fail(text("start an item with a name, or with // for a descendant"));
            owner.items.push_back(path());
        }
    }

    TokenCursor& m_cursor;
    bool m_namesOnly;
    std::size_t m_steps = 0;
};

} // namespace

Expression parseExpression(TokenCursor& cursor)
{
    return ExpressionParser(cursor).expression();
}

std::vector<Path> parsePatterns(TokenCursor& cursor)
{
    PathParser parser(cursor, false);
    std::vector<Path> paths;
    do {
        if (!cursor.at("/") && !cursor.at("//"))
            cursor.fail(text("start a pattern with / or //"));
        paths.push_back(parser.path());
    } while (cursor.accept(","));
    return paths;
}

Path parsePlainPath(TokenCursor& cursor)
{
    return PathParser(cursor, true).path();
}

} // namespace espalier::language
