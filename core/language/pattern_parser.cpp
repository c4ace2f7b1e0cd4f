#include "language/pattern_parser.h"

#include "base/stated_limits.h"
#include "language/expression_parser.h"
#include "language/loop_parser.h"

namespace espalier::language {
namespace {

class PathParser {
public:
    /// What a step may have besides its name.
    enum class Details { None, Brackets, All };

    PathParser(TokenCursor& cursor, bool isTarget) : m_cursor(cursor), m_isTarget(isTarget) {}

    Path path(Details details, std::optional<Expression> origin = std::nullopt)
    {
        const std::size_t begin = origin ? origin->range.begin : m_cursor.offset();
        Path result{.origin = std::move(origin)};
        result.startsAtSource = result.origin && result.origin->kind == Expression::Kind::Variable &&
                                m_cursor.isSource(result.origin->text) && atSlash();
        if (result.origin && m_cursor.at("[")) {
            Step filter;
            brackets(filter);
            result.filter = std::make_shared<const Step>(std::move(filter));
        }
        // In `v = $o/price + 1`, the steps after the term were meant as a part of it.
        bool followsTerm = false;
        for (bool goesOn = !result.filter || atSlash(); goesOn;
             goesOn = axisAhead() && !(details == Details::Brackets && m_cursor.at("+"))) {
            result.steps.push_back(step(details));
            if (followsTerm && atArithmetic())
                m_cursor.fail(text("put the whole expression in parentheses"));
            followsTerm = followsTerm || (result.steps.back().value && atSlash());
        }
        result.range = m_cursor.since(begin);
        return result;
    }

    std::vector<Path> patterns()
    {
        std::vector<Path> paths;
        do
            paths.push_back(!m_isTarget && m_cursor.at(Token::Kind::Variable) && m_cursor.at("in", 1) ? membership()
                                                                                                      : pattern());
        while (m_cursor.accept(","));
        return paths;
    }

    std::vector<Item> items(std::string_view closing)
    {
        std::vector<Item> all;
        m_cursor.list(closing, [&] { all.push_back(item()); });
        return all;
    }

private:
    [[nodiscard]] bool atSlash(std::size_t ahead = 0) const
    {
        return m_cursor.at("/", ahead) || m_cursor.at("//", ahead);
    }
    [[nodiscard]] bool atVariablePath() const
    {
        const bool isFiltered = m_cursor.at("[", 1) && !m_cursor.at(Token::Kind::Number, 2) && !m_cursor.at("last", 2);
        return m_cursor.at(Token::Kind::Variable) && (atSlash(1) || isFiltered);
    }

    Path pattern()
    {
        if (!m_isTarget && atVariablePath())
            return path(Details::All, parseTerm(m_cursor));
        if (!m_isTarget && m_cursor.at(Token::Kind::Variable) && m_cursor.at("at", 1)) {
            m_cursor.take();
            m_cursor.fail(text("leave it out with its variable, and count the loop with position()"));
        }
        if (!m_isTarget && m_cursor.at(Token::Kind::Variable))
            m_cursor.fail(text("go through its members with $member in %1, or go on with /",
                               m_cursor.tree().slice(m_cursor.peek().range)));
        if (!atSlash())
            m_cursor.fail(text("start a pattern with / or //"));
        return path(Details::All);
    }

    /// `$x in …`.
    Path membership()
    {
        const Word member = m_cursor.variable();
        m_cursor.take();
        Path result = atSlash() || atVariablePath() ? pattern() : Path{.origin = parseExpression(m_cursor)};
        result.member = member;
        result.range = m_cursor.since(member.range.begin);
        return result;
    }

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

    Step step(Details details)
    {
        countStep();
        Step result{.axis = axisAhead().value_or(Axis::Child), .axisRange = m_cursor.since(m_cursor.offset())};
        if (axisAhead())
            result.axisRange = m_cursor.take().range;
        const std::size_t begin = m_cursor.offset();
        result.name.text = test(result);
        result.name.range = m_cursor.since(begin);
        if (details == Details::All)
            marks(result);
        if (details != Details::None)
            brackets(result);
        if (details == Details::All)
            value(result);
        result.range = m_cursor.since(begin);
        return result;
    }

    /// Returns its spelling.
    std::string test(Step& step)
    {
        if (!m_isTarget && m_cursor.at("(")) {
            const Word opening = m_cursor.take();
            std::string spelling;
            do
                spelling += (spelling.empty() ? '(' : '|') + step.alternatives.emplace_back(m_cursor.name()).text;
            while (m_cursor.accept("|"));
            if (m_cursor.at("("))
                m_cursor.fail(text("list only names of elements here; copy keeps text and elements in their order"));
            m_cursor.close(")", opening);
            return spelling + ')';
        }
        if (!m_isTarget && m_cursor.at("(", 1) && m_cursor.at(")", 2) && m_cursor.accept("text")) {
            m_cursor.close(")", m_cursor.take());
            return "text()";
        }
        step.isAttribute = m_cursor.accept("@");
        if (step.isAttribute && m_cursor.at("*"))
            m_cursor.fail(text("name each attribute, or take them all with copy"));
        if (!m_cursor.at(Token::Kind::Name) && !m_cursor.at("*"))
            m_cursor.fail(text("write the name of an element, an @attribute or * here"));
        return m_cursor.take().text;
    }

    void marks(Step& step)
    {
        if (m_cursor.at("?"))
            step.optionalMark = m_cursor.take().range;
        if (!m_cursor.accept("as"))
            return;
        if (m_cursor.at("new") && m_cursor.at(Token::Kind::Name, 1)) {
            countStep();
            step.identity = parseTerm(m_cursor);
        } else {
            step.alias = m_cursor.variable();
        }
    }

    void brackets(Step& step)
    {
        if (m_cursor.at("[")) {
            const Word opening = m_cursor.take();
            do {
                if (const std::optional<Position> position = parsePosition(m_cursor))
                    step.positions.push_back(*position);
                else
                    step.items.push_back(item());
            } while (m_cursor.accept(","));
            m_cursor.close("]", opening);
            step.brackets = m_cursor.since(opening.range.begin);
        }
        if (m_cursor.at("["))
            m_cursor.fail(text("put all items in one pair of brackets, with commas between them"));
    }

    void value(Step& step)
    {
        if (m_cursor.at("!=") || m_cursor.at("<") || m_cursor.at("<=") || m_cursor.at(">") || m_cursor.at(">="))
            m_cursor.fail(text("bind the value with = $variable, and compare that in a where clause"));
        if (m_cursor.at("=") || m_cursor.at("has")) {
            const Word sign = m_cursor.take();
            step.value = {sign.text == "has", term(), m_cursor.since(sign.range.begin)};
        }
    }

    [[nodiscard]] bool atArithmetic() const
    {
        constexpr std::array operators{"*", "-", "div", "mod"};
        const bool isAddition = m_cursor.at("+") && !m_cursor.at(Token::Kind::Name, 1) && !m_cursor.at("*", 1) &&
                                !m_cursor.at("@", 1) && !m_cursor.at("(", 1);
        return isAddition || std::ranges::any_of(operators, [this](const char* each) { return m_cursor.at(each); });
    }

    Expression term()
    {
        if (atSlash() || m_cursor.at("-"))
            m_cursor.fail(text("put the whole expression in parentheses"));
        Expression result = parseTerm(m_cursor);
        if (atArithmetic())
            m_cursor.fail(text("put the whole expression in parentheses"));
        return result;
    }

    Item item()
    {
        const std::size_t begin = m_cursor.offset();
        Item result = m_isTarget ? targetItem() : sourceItem();
        result.range = m_cursor.since(begin);
        return result;
    }

    Path itemPath()
    {
        if (axisAhead().value_or(Axis::Descendant) != Axis::Descendant)
            m_cursor.fail(text("start an item with a name, or with // for a descendant"));
        return path(Details::All);
    }

    Item sourceItem()
    {
        if (!m_cursor.at("(", 1) || !m_cursor.accept("not"))
            return {.path = itemPath()};
        const Word opening = m_cursor.take();
        Item result{Item::Kind::Not, itemPath()};
        m_cursor.close(")", opening);
        return result;
    }

    /// An element may be called `for`, so after `for /a` only what follows decides.
    bool atLoop()
    {
        if (!m_cursor.at("for") || !atSlash(1))
            return m_cursor.at("for") && (m_cursor.at(Token::Kind::Variable, 1) || m_cursor.at("distinct", 1));
        return m_cursor.foresees([this] {
            parseMatching(m_cursor, "for");
            return atClause(m_cursor);
        });
    }

    Item branch()
    {
        const TokenCursor::Nesting nesting(m_cursor);
        return item();
    }

    Item targetItem()
    {
        using Kind = Item::Kind;
        const bool isCall = m_cursor.at(Token::Kind::Name) && m_cursor.at("(", 1);
        const bool hasOperand = m_cursor.at(Token::Kind::Variable, 1) || m_cursor.at("(", 1) ||
                                (m_cursor.at("(", 2) && m_cursor.at(Token::Kind::Name, 1) && !m_cursor.at("has", 1));
        if (m_cursor.at("(")) {
            const TokenCursor::Nesting nesting(m_cursor);
            return {.kind = Kind::Group, .items = items(")")};
        }
        if (m_cursor.accept(".")) {
            m_cursor.expect("=");
            return {.kind = Kind::Value, .expression = term()};
        }
        if (hasOperand && m_cursor.accept("copy"))
            return {.kind = Kind::Copy, .expression = parseExpression(m_cursor)};
        if (m_cursor.at("if") && m_cursor.at(Token::Kind::Variable, 1))
            m_cursor.fail(text("put the condition in parentheses: if (…) then …"));
        if (isCall && m_cursor.accept("if")) {
            Item choice{.kind = Kind::If, .expression = parseTerm(m_cursor)};
            m_cursor.expect("then");
            choice.items.push_back(branch());
            if (m_cursor.accept("else"))
                choice.items.push_back(branch());
            return choice;
        }
        if (isCall)
            return {.kind = Kind::Call, .expression = parseTerm(m_cursor)};
        if (!atLoop())
            return {.path = itemPath()};
        Item loop{.kind = Kind::For, .loop = std::make_shared<const Loop>(parseLoop(m_cursor, "for"))};
        m_cursor.expect("return");
        loop.items.push_back(branch());
        return loop;
    }

    TokenCursor& m_cursor;
    bool m_isTarget;
    std::size_t m_steps = 0;
};

} // namespace

std::vector<Path> parseSourcePatterns(TokenCursor& cursor)
{
    return PathParser(cursor, false).patterns();
}

std::vector<Path> parseTargetPatterns(TokenCursor& cursor)
{
    return PathParser(cursor, true).patterns();
}

std::vector<Item> parseBody(TokenCursor& cursor)
{
    if (!cursor.at("{"))
        cursor.expect("{");
    return PathParser(cursor, true).items("}");
}

Path parsePathExpression(TokenCursor& cursor, std::optional<Expression> origin)
{
    return PathParser(cursor, false).path(PathParser::Details::Brackets, std::move(origin));
}

Path parsePlainPath(TokenCursor& cursor)
{
    return PathParser(cursor, true).path(PathParser::Details::None);
}

} // namespace espalier::language
