#include "query/front/syntax.h"

#include "base/stated_limits.h"
#include "base/text_tools.h"
#include "xml/name.h"

#include <algorithm>
#include <charconv>
#include <utility>

namespace espalier::query::syntax {
namespace {

using Form = Expression::Kind;

std::size_t heightOf(const Expression& expression)
{
    std::size_t height = 0;
    for (const Expression& operand : expression.operands)
        height = std::max(height, heightOf(operand) + 1);
    return height;
}

class SelectParser {
public:
    SelectParser(const QueryText& source, Range part)
        : m_source(source), m_tokens(tokensOf(source.slice(part))), m_takenEnd(part.begin)
    {
        for (Token& token : m_tokens) {
            token.range = {part.begin + token.range.begin, part.begin + token.range.end};
            if (token.kind == Token::Kind::Unclosed)
                m_source.fail("syntax", token.range, text("this quote is never closed"), text("add the closing quote"));
        }
    }

    Compound statement()
    {
        Compound query = compound();
        accept(";");
        finish(text("the clauses are, in this order: where, group by, having, order by, limit"));
        return query;
    }

private:
    Compound compound()
    {
        Compound query;
        bool isInBrackets = false;
        while (query.parts.empty() || accept("union")) {
            const bool isAll = query.parts.empty() || accept("all");
            limits::patternSize.enforce(query.parts.size(), m_source.span(peek().range));
            isInBrackets = accept("(");
            query.parts.push_back(select());
            if (isInBrackets)
                expect(")");
            query.distinctParts = isAll ? query.distinctParts : query.parts.size();
        }
        if (query.parts.size() == 1)
            return query;
        Clauses& last = query.parts.back().clauses;
        const std::size_t begin = offset();
        if (isInBrackets) {
            orderAndLimit(query.ending);
            query.ending.range = since(begin);
        } else if (!last.orderBy.empty() || last.limit) {
            query.ending = {.orderBy = std::exchange(last.orderBy, {}),
                            .limit = std::exchange(last.limit, {}),
                            .offset = std::exchange(last.offset, 0),
                            .range = last.range};
        }
        return query;
    }

    /// With its brackets.
    Expression subquery(Form form, std::vector<Expression> operands, std::size_t begin)
    {
        constexpr std::size_t levels = 25;
        const Level level(*this, levels);
        expect("(");
        auto query = std::make_shared<const Compound>(compound());
        expect(")");
        return {.kind = form, .operands = std::move(operands), .range = since(begin), .query = std::move(query)};
    }

    void joins(std::vector<Tableau>& from)
    {
        while (at("inner") || at("join") || atOuterJoin()) {
            if (at("right") || at("full"))
                unexpected(text("write a left join, or the union of two"));
            const bool isLeft = accept("left");
            accept(isLeft ? "outer" : "inner");
            expect("join");
            from.push_back(tableau());
            expect("on");
            from.back().on = expression();
            from.back().isLeftJoined = isLeft;
        }
    }

    Select select()
    {
        Select query;
        expect("select");
        query.isDistinct = accept("distinct");
        const std::size_t begin = offset();
        if (at("<")) {
            while (at("<")) {
                query.items.push_back(element());
                accept(",");
            }
        } else {
            do
                query.items.push_back(output());
            while (accept(","));
        }
        query.range = since(begin);
        if (!accept("from"))
            unexpected(text("go on with: from HICT"));
        do {
            const Tableau first = query.from.emplace_back(tableau());
            // As in the paper, `HICT h1 h2` names a table twice.
            for (std::size_t next = offset(); !first.alias.empty() && atAlias(); next = offset())
                query.from.push_back({first.link, take().text, since(next)});
            joins(query.from);
        } while (accept(","));
        if (accept("where"))
            query.where = expression();
        query.clauses = clauses();
        return query;
    }

    /// Counts a level of nesting for as long as it lives.
    class Level {
    public:
        explicit Level(SelectParser& parser, std::size_t levels = 1) : m_parser(parser), m_outer(parser.m_depth)
        {
            parser.m_depth += levels;
            if (parser.m_depth > limits::expressionDepth.most)
                limits::expressionDepth.refuse(parser.m_source.span(parser.peek().range));
        }
        Level(const Level&) = delete;
        Level& operator=(const Level&) = delete;
        ~Level() { m_parser.m_depth = m_outer; }

    private:
        SelectParser& m_parser;
        std::size_t m_outer;
    };

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const
    {
        return m_tokens[std::min(m_at + ahead, m_tokens.size() - 1)];
    }
    [[nodiscard]] bool at(Token::Kind kind) const { return peek().kind == kind; }
    [[nodiscard]] bool at(std::string_view spelling, std::size_t ahead = 0) const
    {
        const Token& token = peek(ahead);
        return (token.kind == Token::Kind::Name || token.kind == Token::Kind::Symbol) &&
               asciiLowered(token.text) == spelling;
    }
    [[nodiscard]] bool atName() const { return at(Token::Kind::Name) || at(Token::Kind::Quoted); }
    [[nodiscard]] bool atFromClause() const { return at("from") && (at("hict", 1) || at("lict", 1)); }
    [[nodiscard]] bool atOuterJoin() const
    {
        return (at("left") || at("right") || at("full")) && (at("join", 1) || at("outer", 1));
    }
    [[nodiscard]] bool atUnion() const { return at("union") && (at("select", 1) || at("all", 1) || at("(", 1)); }
    [[nodiscard]] bool atAlias() const
    {
        return at(Token::Kind::Quoted) || (atName() && !isKeyword(peek().text) && !atOuterJoin() && !atUnion());
    }
    [[nodiscard]] bool atSubquery(std::size_t ahead = 0) const { return at("(", ahead) && at("select", ahead + 1); }
    [[nodiscard]] std::size_t offset() const { return peek().range.begin; }
    [[nodiscard]] Range since(std::size_t begin) const { return {begin, std::max(begin, m_takenEnd)}; }

    const Token& take()
    {
        const Token& token = peek();
        ++m_at;
        m_takenEnd = token.range.end;
        return token;
    }

    bool accept(std::string_view spelling)
    {
        const bool isThere = at(spelling);
        if (isThere)
            take();
        return isThere;
    }

    void expect(std::string_view spelling)
    {
        if (!accept(spelling))
            unexpected(text("write %1 here", spelling));
    }

    void finish(Text remedy) const
    {
        if (!at(Token::Kind::End))
            unexpected(std::move(remedy));
    }

    [[noreturn]] void unexpected(Text remedy) const
    {
        m_source.fail("syntax", peek().range,
                      at(Token::Kind::End) ? text("the query ends too early")
                                           : text("%1 is not expected here", m_source.slice(peek().range)),
                      std::move(remedy));
    }

    std::string alias()
    {
        const bool followsAs = accept("as");
        if (followsAs && !atName())
            unexpected(text("write a name after as"));
        return followsAs || atAlias() ? take().text : "";
    }

    Item output()
    {
        Item item{.value = at("*") ? Expression{Form::Star, {}, {}, take().range} : expression()};
        item.range = item.value.range;
        item.name = alias();
        return item;
    }

    Tableau tableau()
    {
        const std::size_t begin = offset();
        Tableau result;
        if (accept("lict")) {
            expect("(");
            result.link.push_back(column());
            expect(",");
            result.link.push_back(column());
            expect(")");
        } else if (!accept("hict")) {
            unexpected(text("a document has the tables HICT and LICT(reference, element)"));
        }
        result.alias = alias();
        result.range = since(begin);
        return result;
    }

    std::int64_t rowCount()
    {
        const std::string& digits = peek().text;
        std::int64_t count = 0;
        const std::from_chars_result read = std::from_chars(digits.data(), digits.data() + digits.size(), count);
        if (!at(Token::Kind::Number) || read.ec != std::errc() || read.ptr != digits.data() + digits.size())
            unexpected(text("write a whole number of rows here"));
        take();
        return count;
    }

    Clauses clauses()
    {
        const std::size_t begin = offset();
        Clauses result;
        if (accept("group")) {
            expect("by");
            do
                result.groupBy.push_back(sum());
            while (accept(","));
        }
        if (accept("having"))
            result.having = expression();
        orderAndLimit(result);
        result.range = since(begin);
        return result;
    }

    void orderAndLimit(Clauses& result)
    {
        if (accept("order")) {
            expect("by");
            do
                result.orderBy.push_back({sum(), !accept("asc") && accept("desc")});
            while (accept(","));
        }
        if (accept("limit")) {
            result.limit = rowCount();
            result.offset = accept("offset") ? rowCount() : 0;
        }
    }

    std::string xmlName()
    {
        const std::size_t begin = offset();
        if (!at(Token::Kind::Name))
            unexpected(text("write a name here"));
        take();
        while (offset() == m_takenEnd && (at(".") || at(Token::Kind::Name) || at(Token::Kind::Number)))
            take();
        std::string name = m_source.slice(since(begin));
        if (!xml::isName(name) || name.find(':') != std::string::npos || name == "xmlns")
            m_source.fail("syntax", since(begin), text("%1 cannot be a name in the result", name),
                          text("use an XML name without a prefix"));
        return name;
    }

    Item attribute()
    {
        const std::size_t begin = offset();
        Item item{Item::Kind::Attribute, xmlName()};
        expect("=");
        if (at(Token::Kind::Quoted) && peek().text.find_first_of("(' ") != std::string::npos) {
            const Range quoted = take().range;
            SelectParser inner(m_source, {quoted.begin + 1, quoted.end - 1});
            item.value = inner.expression();
            inner.finish(text("write one expression between the quotes"));
        } else {
            item.value = primary();
        }
        item.range = since(begin);
        return item;
    }

    Item element()
    {
        const Level level(*this);
        const std::size_t begin = take().range.begin;
        Item item{Item::Kind::Element, xmlName()};
        item.range = since(begin);
        while (at(Token::Kind::Name) && (!isKeyword(peek().text) || at("=", 1))) {
            Item added = attribute();
            if (std::ranges::count(item.children, added.name, &Item::name) > 0)
                m_source.fail("syntax", added.range, text("<%1> has two attributes %2", item.name, added.name),
                              text("rename one"));
            item.children.push_back(std::move(added));
        }
        item.clauses = clauses();
        if (accept("/>"))
            return item;
        expect(">");
        while (!at("</") && !at(Token::Kind::End) && !atFromClause()) {
            item.children.push_back(at("<") ? element() : Item{.value = sum()});
            accept(",");
        }
        const std::size_t closing = offset();
        if (!accept("</") || xmlName() != item.name) {
            Diagnostic unclosed = error("unclosed-tag", m_source.span(item.range),
                                        text("<%1> is not closed", item.name), text("add </%1>", item.name));
            unclosed.remarks.push_back({m_source.span(since(closing)), text("its content ends here")});
            throw Failure(std::move(unclosed));
        }
        expect(">");
        return item;
    }

    [[nodiscard]] Expression operation(std::string name, std::vector<Expression> operands, std::size_t begin) const
    {
        return {Form::Operator, std::move(name), std::move(operands), since(begin)};
    }

    Expression junction(const std::string& word, Expression (SelectParser::*operand)())
    {
        const std::size_t begin = offset();
        std::vector<Expression> operands;
        do
            operands.push_back((this->*operand)());
        while (accept(word));
        return operands.size() == 1 ? std::move(operands.front()) : operation(word, std::move(operands), begin);
    }

    Expression expression() { return junction("or", &SelectParser::conjunction); }
    Expression conjunction() { return junction("and", &SelectParser::predicate); }

    Expression predicate()
    {
        const Level level(*this);
        const std::size_t begin = offset();
        if (accept("not"))
            return operation("not", {predicate()}, begin);
        std::vector<Expression> operands{sum()};
        for (const std::string sign : {"=", "<>", "!=", "<", "<=", ">", ">="}) {
            if (at(sign)) {
                take();
                operands.push_back(sum());
                return operation(sign == "<>" ? "!=" : sign, std::move(operands), begin);
            }
        }
        const bool isNullTest = accept("is");
        const bool isNegated = accept("not");
        const std::string name = isNullTest ? "is null" : asciiLowered(peek().text);
        if (isNullTest) {
            expect("null");
        } else if (accept("like")) {
            operands.push_back(sum());
        } else if (accept("between")) {
            operands.push_back(sum());
            expect("and");
            operands.push_back(sum());
        } else if (at("in") && atSubquery(1)) {
            take();
            Expression test = subquery(Form::InSubquery, std::move(operands), begin);
            return isNegated ? operation("not", {std::move(test)}, begin) : test;
        } else if (accept("in")) {
            expect("(");
            arguments(operands);
        } else if (isNegated) {
            unexpected(text("write like, in or between after not"));
        } else {
            return std::move(operands.front());
        }
        Expression test = operation(name, std::move(operands), begin);
        return isNegated ? operation("not", {std::move(test)}, begin) : test;
    }

    Expression leftToRight(std::initializer_list<std::string_view> signs, Expression (SelectParser::*operand)())
    {
        const std::size_t begin = offset();
        Expression result = (this->*operand)();
        while (std::ranges::any_of(signs, [this](std::string_view sign) { return at(sign); })) {
            // All that stands before the sign goes a level down.
            const Level level(*this);
            if (m_depth + heightOf(result) > limits::expressionDepth.most)
                limits::expressionDepth.refuse(m_source.span(peek().range));
            Expression next{Form::Operator, take().text};
            next.operands.push_back(std::move(result));
            next.operands.push_back((this->*operand)());
            next.range = since(begin);
            result = std::move(next);
        }
        return result;
    }

    Expression sum() { return leftToRight({"+", "-", "||"}, &SelectParser::product); }
    Expression product() { return leftToRight({"*", "/", "%"}, &SelectParser::primary); }

    void arguments(std::vector<Expression>& operands)
    {
        do
            operands.push_back(at("*") ? Expression{Form::Star, {}, {}, take().range} : expression());
        while (accept(","));
        expect(")");
    }

    Expression column()
    {
        const std::size_t begin = offset();
        Expression result{Form::Column};
        while (true) {
            if (!atName() || atFromClause() || at("select"))
                unexpected(text("write a column, a number, or a string in single quotes here"));
            result.text = take().text;
            if (!accept("."))
                break;
            result.qualifiers.push_back(result.text);
        }
        result.range = since(begin);
        return result;
    }

    Expression choice()
    {
        const std::size_t begin = take().range.begin;
        const std::optional<Expression> subject = at("when") ? std::nullopt : std::optional(sum());
        Expression result{Form::Case};
        do {
            expect("when");
            result.operands.push_back(subject ? operation("=", {*subject, sum()}, begin) : expression());
            expect("then");
            result.operands.push_back(sum());
        } while (at("when"));
        result.operands.push_back(accept("else") ? sum() : Expression());
        expect("end");
        result.range = since(begin);
        return result;
    }

    Expression primary()
    {
        const std::size_t begin = offset();
        if (at(Token::Kind::String) || at(Token::Kind::Number)) {
            const Token& literal = take();
            return {literal.kind == Token::Kind::String ? Form::String : Form::Number, literal.text, {}, literal.range};
        }
        if (accept("null"))
            return {.range = since(begin)};
        if (at("true") || at("false"))
            return {Form::Boolean, asciiLowered(take().text), {}, since(begin)};
        if (at("case"))
            return choice();
        if (accept("-")) {
            const Level level(*this);
            if (at(Token::Kind::Number))
                return {Form::Number, '-' + take().text, {}, since(begin)};
            return operation("-", {{Form::Number, "0"}, primary()}, begin);
        }
        if (at("exists") && atSubquery(1)) {
            take();
            return subquery(Form::Exists, {}, begin);
        }
        if (atSubquery())
            return subquery(Form::Subquery, {}, begin);
        if (accept("(")) {
            Expression inner = expression();
            expect(")");
            inner.range = since(begin);
            return inner;
        }
        if (!at(Token::Kind::Name) || !at("(", 1))
            return column();
        Expression call{Form::Call, asciiLowered(take().text)};
        take();
        call.isDistinct = accept("distinct");
        arguments(call.operands);
        call.range = since(begin);
        return call;
    }

    const QueryText& m_source;
    std::vector<Token> m_tokens;
    std::size_t m_at = 0;
    std::size_t m_takenEnd;
    std::size_t m_depth = 0;
};

} // namespace

Compound parse(const QueryText& source)
{
    if (const std::optional<std::size_t> bad = firstInvalidUtf8(source.text); bad || !xml::isXmlText(source.text)) {
        source.fail("syntax", {bad.value_or(0), bad.value_or(0)}, text("the query holds a character that XML cannot"),
                    text("write it in UTF-8, without control characters"));
    }
    return SelectParser(source, {0, source.text.size()}).statement();
}

} // namespace espalier::query::syntax
