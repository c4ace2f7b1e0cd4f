#include "backend/xslt/translation/query_reader.h"

#include "base/text_tools.h"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <utility>

namespace espalier::backend::xslt {
namespace {

using namespace xquery;

/// From the loosest to the tightest. A sign stands before those that it starts with.
const std::vector<std::vector<std::string_view>>& signsByLevel()
{
    static const std::vector<std::vector<std::string_view>> signs{
        {"or"},
        {"and"},
        {"<<", ">>", "<=", ">=", "!=", "=", "<", ">", "eq", "ne", "lt", "le", "gt", "ge", "is"},
        {"||"},
        {"to"},
        {"+", "-"},
        {"*", "div", "idiv", "mod"},
        {"|", "union"},
        {"intersect", "except"}};
    return signs;
}

bool startsName(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) > 0x7FU;
}

bool continuesName(char c)
{
    return startsName(c) || isDigit(c) || c == '-' || c == '.';
}

/// The characters of a query, and its smallest parts.
class QueryScanner {
public:
    explicit QueryScanner(std::string_view text) : m_text(text) {}

protected:
    [[noreturn]] void fail() const
    {
        constexpr std::size_t shown = 60;
        throw std::logic_error("XQuery that has no XSLT: " + std::string(m_text.substr(m_at, shown)));
    }

    [[nodiscard]] char ahead(std::size_t distance = 0) const
    {
        return m_at + distance < m_text.size() ? m_text[m_at + distance] : '\0';
    }

    /// Directly at the position.
    bool takeHere(std::string_view characters)
    {
        const bool isThere = m_text.substr(m_at).starts_with(characters);
        m_at += isThere ? characters.size() : 0;
        return isThere;
    }

    /// The next character that is no space and in no comment.
    char next()
    {
        for (;;) {
            while (isSpace(ahead()))
                ++m_at;
            if (!takeHere("(:"))
                return ahead();
            const std::size_t end = m_text.find(":)", m_at);
            m_comment = trimmed(m_text.substr(m_at, end - m_at));
            m_at = end + 2;
        }
    }

    bool take(std::string_view token)
    {
        next();
        const bool goesOn = startsName(token.front())
                                ? continuesName(ahead(token.size()))
                                : (token == "|" && ahead(1) == '|') || (token == "!" && ahead(1) == '=');
        return !goesOn && takeHere(token);
    }

    /// A word that is a keyword only before this character.
    bool takeBefore(std::string_view word, char follower)
    {
        const std::size_t start = m_at;
        const bool isThere = take(word) && next() == follower;
        m_at = isThere ? m_at : start;
        return isThere;
    }

    void expect(std::string_view token)
    {
        if (!take(token))
            fail();
    }

    std::string localName()
    {
        const std::size_t start = m_at;
        if (!startsName(ahead()))
            fail();
        while (continuesName(ahead()))
            ++m_at;
        return std::string(m_text.substr(start, m_at - start));
    }

    /// With any prefix. Either part may be a star.
    std::string name()
    {
        next();
        const auto part = [this] { return takeHere("*") ? std::string("*") : localName(); };
        std::string whole = part();
        if (whole == "Q" && ahead() == '{') {
            const std::size_t end = m_text.find('}', m_at) + 1;
            whole += m_text.substr(m_at, end - m_at);
            m_at = end;
            return whole + part();
        }
        if (ahead() == ':' && (startsName(ahead(1)) || ahead(1) == '*') && takeHere(":"))
            whole += ':' + part();
        return whole;
    }

    std::string variableName()
    {
        expect("$");
        return name();
    }

    /// What stands in the parentheses of a kind test or a type, with them.
    std::string parenthesised()
    {
        const std::size_t start = m_at;
        for (int depth = 0; ahead() == '(' || depth > 0; ++m_at)
            depth += ahead() == '(' ? 1 : ahead() == ')' ? -1 : 0;
        return std::string(m_text.substr(start, m_at - start));
    }

    std::string sequenceType()
    {
        std::string type = name();
        type += parenthesised();
        if (ahead() == '?' || ahead() == '*' || ahead() == '+')
            type += m_text[m_at++];
        return type;
    }

    std::string declaredType() { return take("as") ? sequenceType() : std::string(); }

    /// Takes one character, or a reference to one.
    void appendCharacter(std::string& text)
    {
        static const std::map<std::string_view, char> entities{
            {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}};
        if (!takeHere("&")) {
            text += m_text.at(m_at++);
            return;
        }
        constexpr int decimal = 10;
        constexpr int hexadecimal = 16;
        const int base = takeHere("#x") ? hexadecimal : takeHere("#") ? decimal : 0;
        const std::string word(m_text.substr(m_at, m_text.find(';', m_at) - m_at));
        m_at += word.size() + 1;
        appendUtf8(text, static_cast<char32_t>(base == 0 ? entities.at(word) : std::stoi(word, nullptr, base)));
    }

    std::string literal()
    {
        const char quote = next();
        std::string text;
        for (++m_at; ahead() != quote || ahead(1) == quote; appendCharacter(text))
            m_at += ahead() == quote ? 1 : 0;
        ++m_at;
        return text;
    }

    std::string digits()
    {
        const std::size_t start = m_at;
        while (isDigit(ahead()) || ahead() == '.' || ((ahead() == 'e' || ahead() == 'E') && !startsName(ahead(1))))
            m_at += ahead() > '9' && (ahead(1) == '-' || ahead(1) == '+') ? 2 : 1;
        return std::string(m_text.substr(start, m_at - start));
    }

    std::string_view m_text;
    std::size_t m_at = 0;
    std::string m_comment; ///< The last that was passed.
};

class QueryReader : QueryScanner {
public:
    using QueryScanner::QueryScanner;

    Module mainModule()
    {
        Module module;
        expect("xquery");
        expect("version");
        literal();
        expect(";");
        for (; take("declare"); expect(";"), m_comment.clear())
            declaration(module);
        module.body = list();
        if (next() != '\0')
            fail();
        return module;
    }

private:
    void declaration(Module& module)
    {
        const std::string comment = m_comment;
        if (take("namespace")) {
            std::string prefix = name();
            expect("=");
            module.namespaces.emplace_back(std::move(prefix), literal());
        } else if (take("option")) {
            std::string option = name();
            module.options.emplace_back(std::move(option), literal());
        } else if (take("variable")) {
            Variable& declared = module.variables.emplace_back(Variable{variableName(), {}, comment});
            declaredType();
            declared.isExternal = take("external");
            declared.value = take(":=") ? single() : sequence();
        } else {
            expect("function");
            Function& declared = module.functions.emplace_back(Function{.name = name(), .comment = comment});
            for (expect("("); !take(")"); take(","))
                declared.parameters.push_back({variableName(), declaredType()});
            declared.resultType = declaredType();
            declared.body = between("{", "}");
        }
    }

    Exprs itemsUpTo(std::string_view close)
    {
        Exprs items;
        for (; !take(close); take(","))
            items.push_back(single());
        return items;
    }

    Expr between(std::string_view open, std::string_view close)
    {
        expect(open);
        return sequence(itemsUpTo(close));
    }

    Expr list()
    {
        Exprs items;
        do
            items.push_back(single());
        while (take(","));
        return sequence(std::move(items));
    }

    Expr single()
    {
        if (Clauses clauses; bindingClause(clauses)) {
            while (!take("return")) {
                if (!bindingClause(clauses))
                    clauses.push_back(otherClause());
            }
            return flwor(std::move(clauses), single());
        }
        for (const auto& [word, quantified] : {std::pair("some", &some), std::pair("every", &every)}) {
            if (!takeBefore(word, '$'))
                continue;
            Clauses bindings;
            loops(bindings);
            expect("satisfies");
            return quantified(std::move(bindings), single());
        }
        if (takeBefore("if", '(')) {
            Expr condition = between("(", ")");
            expect("then");
            Expr then = single();
            expect("else");
            return conditional(std::move(condition), std::move(then), single());
        }
        if (const bool isByType = takeBefore("typeswitch", '('); isByType || takeBefore("switch", '(')) {
            Clauses operand{let("operand", between("(", ")"))};
            return flwor(std::move(operand), cases(isByType));
        }
        return operation(0);
    }

    Expr cases(bool isByType)
    {
        const Expr operand = variable("operand");
        Clauses named;
        Exprs tests;
        const bool isLast = take("default");
        while (take("case") || take("|")) {
            if (isByType && next() == '$') {
                named.push_back(let(variableName(), operand));
                expect("as");
            }
            tests.push_back(isByType ? typeTest(operand, "instance of", sequenceType())
                                     : call("deep-equal", {operand, single()}));
        }
        expect("return");
        Expr result = flwor(std::move(named), single());
        return isLast ? result : conditional(anyOf(std::move(tests)), std::move(result), cases(isByType));
    }

    void loops(Clauses& clauses)
    {
        do {
            std::string item = variableName();
            declaredType();
            std::string position = take("at") ? variableName() : "";
            expect("in");
            clauses.push_back(forEach(std::move(item), single(), std::move(position)));
        } while (take(","));
    }

    /// One that only says where each starts.
    void window(Clauses& clauses)
    {
        const Expr all = variable("windowed");
        const Expr starts = variable("window-starts");
        const Expr start = variable("window-start");
        expect("window");
        std::string members = variableName();
        expect("in");
        clauses.push_back(let(all.text, single()));
        expect("start");
        std::string first = variableName();
        const std::string position = take("at") ? variableName() : start.text;
        expect("when");
        clauses.push_back(
            let(starts.text, flwor({forEach(std::move(first), all, position), where(single())}, variable(position))));
        clauses.push_back(forEach(start.text, starts, "window"));
        const Expr end = sequence({starts[infix("+", {variable("window"), integer(1)})],
                                   infix("+", {call("count", {all}), integer(1)})})[integer(1)];
        clauses.push_back(let(std::move(members), call("subsequence", {all, start, infix("-", {end, start})})));
    }

    bool bindingClause(Clauses& clauses)
    {
        const std::size_t start = m_at;
        if (takeBefore("for", '$')) {
            loops(clauses);
        } else if (takeBefore("let", '$')) {
            do {
                std::string bound = variableName();
                declaredType();
                expect(":=");
                clauses.push_back(let(std::move(bound), single()));
            } while (take(","));
        } else if (take("for") && take("tumbling")) {
            window(clauses);
        } else {
            m_at = start;
        }
        return m_at != start;
    }

    Clause otherClause()
    {
        if (take("where"))
            return where(single());
        if (take("count"))
            return count(variableName());
        Clause clause{take("group") ? Clause::Kind::GroupBy : Clause::Kind::OrderBy};
        take("stable");
        take("order");
        expect("by");
        do {
            if (clause.kind == Clause::Kind::GroupBy) {
                clause.names.push_back(variableName());
                clause.values.push_back(take(":=") ? single() : variable(clause.names.back()));
                continue;
            }
            clause.values.push_back(single());
            std::vector<std::string> modifiers;
            for (const char* word : {"ascending", "descending", "empty", "greatest", "least"}) {
                if (take(word))
                    modifiers.emplace_back(word);
            }
            clause.names.push_back(joined(modifiers, " "));
        } while (take(","));
        return clause;
    }

    Expr operation(std::size_t level)
    {
        if (level == signsByLevel().size())
            return typed();
        const std::vector<std::string_view>& signs = signsByLevel()[level];
        Expr left = operation(level + 1);
        for (std::string_view last;;) {
            const auto sign = std::ranges::find_if(signs, [this](std::string_view each) { return take(each); });
            if (sign == signs.end())
                return left;
            if (std::exchange(last, *sign) != *sign)
                left = joinedBy(Expr::Kind::Infix, std::string(*sign), std::move(left));
            left.operands.push_back(operation(level + 1));
        }
    }

    static Expr joinedBy(Expr::Kind kind, std::string sign, Expr first)
    {
        Expr whole{kind, std::move(sign)};
        whole.operands.push_back(std::move(first));
        return whole;
    }

    Expr typed()
    {
        Expr value = unary();
        while (take("=>")) {
            value = joinedBy(Expr::Kind::Call, name(), std::move(value));
            expect("(");
            std::ranges::move(itemsUpTo(")"), std::back_inserter(value.operands));
        }
        for (const std::string word : {"cast", "castable", "treat", "instance"}) {
            if (take(word)) {
                const std::string keyword = word + ' ' + name();
                const std::string type = sequenceType();
                // The printer spells some tests of presence so, for BaseX.
                value = word == "instance" && type == "item()+" ? call("exists", {std::move(value)})
                                                                : typeTest(std::move(value), keyword, type);
            }
        }
        return value;
    }

    Expr unary()
    {
        if (take("-"))
            return isDigit(next()) ? numeral('-' + digits()) : infix("-", {integer(0), unary()});
        Expr items = path();
        if (!take("!"))
            return items;
        items = joinedBy(Expr::Kind::Infix, "!", std::move(items));
        do
            items.operands.push_back(path());
        while (take("!"));
        return items;
    }

    Expr path()
    {
        Expr nodes = postfix();
        while (take("/")) {
            nodes = joinedBy(Expr::Kind::Path, takeHere("/") ? "//" : "/", std::move(nodes));
            nodes.operands.push_back(postfix());
        }
        return nodes;
    }

    Expr postfix()
    {
        for (Expr value = next() == '?' ? contextItem() : primary();;) {
            if (next() == '[') {
                value = joinedBy(Expr::Kind::Filter, {}, std::move(value));
                value.operands.push_back(between("[", "]"));
            } else if (take("(")) {
                value = xquery::apply(std::move(value), itemsUpTo(")"));
            } else if (!take("?")) {
                return value;
            } else if (takeHere("*")) {
                value = members(std::move(value));
            } else {
                value = lookup(std::move(value), ahead() == '('     ? between("(", ")")
                                                 : isDigit(ahead()) ? numeral(digits())
                                                                    : string(localName()));
            }
        }
    }

    Expr primary()
    {
        const char first = next();
        if (first == '"' || first == '\'')
            return string(literal());
        if (isDigit(first) || (first == '.' && isDigit(ahead(1))))
            return numeral(digits());
        if (first == '$')
            return variable(variableName());
        if (first == '(') {
            Expr inner = between("(", ")");
            // A predicate after the parentheses counts forwards.
            const bool mayGoBack = inner.kind == Expr::Kind::Symbol || inner.kind == Expr::Kind::Filter;
            return mayGoBack && next() == '[' ? joinedBy(Expr::Kind::Sequence, {}, std::move(inner)) : inner;
        }
        if (takeHere("["))
            return array(itemsUpTo("]"));
        if (takeHere("<"))
            return directElement();
        if (takeHere("."))
            return step(takeHere(".") ? ".." : ".");
        if (takeHere("@"))
            return step('@' + name());
        return named(name());
    }

    Expr named(std::string word)
    {
        const auto isAmong = [&](std::initializer_list<std::string_view> words) {
            return std::ranges::count(words, word) > 0;
        };
        if (takeHere("::")) {
            word += "::" + name();
            return step(word + parenthesised());
        }
        if (ahead() == '(' && isAmong({"node", "text", "element", "attribute", "comment", "document-node"}))
            return step(word + parenthesised());
        if (takeHere("("))
            return call(std::move(word), itemsUpTo(")"));
        if (word == "map" && take("{")) {
            Expr entries = map();
            for (; !take("}"); take(",")) {
                entries.operands.push_back(single());
                expect(":");
                entries.operands.push_back(single());
            }
            return entries;
        }
        if (const std::size_t start = m_at; isAmong({"element", "attribute"}) && startsName(next())) {
            if (std::string given = name(); next() == '{')
                return word == "element" ? element(std::move(given), {between("{", "}")})
                                         : attribute(std::move(given), between("{", "}"));
            m_at = start;
        }
        Expr made{Expr::Kind::Constructor, word};
        while (isAmong({"array", "element", "attribute", "namespace", "text", "document"}) && next() == '{')
            made.operands.push_back(between("{", "}"));
        return made.operands.empty() ? step(std::move(word)) : made;
    }

    /// The pieces of an attribute's value, or of what stands between two tags.
    Exprs piecesUpTo(char end)
    {
        Exprs pieces;
        while (ahead() != end) {
            std::string text;
            const std::size_t start = m_at;
            while (ahead() != end && (ahead() != '{' || ahead(1) == '{')) {
                m_at += ahead() == '{' || ahead() == '}' ? 1 : 0;
                appendCharacter(text);
            }
            if (end == '<' ? !isBlank(m_text.substr(start, m_at - start)) : !text.empty())
                pieces.push_back(string(std::move(text)));
            if (ahead() == '{')
                pieces.push_back(between("{", "}"));
        }
        ++m_at;
        return pieces;
    }

    Expr directElement()
    {
        Expr made = element(name());
        while (startsName(next())) {
            std::string given = name();
            expect("=\"");
            Exprs pieces = piecesUpTo('"');
            for (Expr& each : pieces) {
                if (pieces.size() > 1 && each.kind != Expr::Kind::String)
                    each = call("string-join", {std::move(each), string(" ")});
            }
            made.operands.push_back(
                attribute(std::move(given), pieces.empty() ? string("") : infix("||", std::move(pieces))));
        }
        if (takeHere("/>"))
            return made;
        expect(">");
        for (;;) {
            for (Expr& each : piecesUpTo('<')) {
                made.operands.push_back(each.kind == Expr::Kind::String
                                            ? joinedBy(Expr::Kind::Constructor, "text", std::move(each))
                                            : std::move(each));
            }
            if (takeHere("/"))
                break;
            made.operands.push_back(directElement());
        }
        name();
        expect(">");
        return made;
    }
};

} // namespace

xquery::Module readQuery(std::string_view text)
{
    return QueryReader(text).mainModule();
}

} // namespace espalier::backend::xslt
