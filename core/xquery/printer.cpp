#include "xquery/printer.h"

#include "base/text_tools.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <span>

// Each part is printed at the left margin, and its parent indents it. That is safe because no literal holds a line
// break. A tagged part is wrapped in control characters, which XQuery itself cannot hold, until the text is complete.
namespace espalier::xquery {
namespace {

using Form = Expr::Kind;
using Parts = std::vector<std::string>;

constexpr std::size_t lineWidth = 88;
constexpr char tagStart = '\1';
constexpr char tagEnd = '\2';
constexpr char markEnd = '\3';

constexpr int anyExpression = 0;
constexpr int typeTestLevel = 10;
constexpr int unaryLevel = 11;
constexpr int pathLevel = 13;
constexpr int postfixLevel = 14;

int levelOf(const Expr& expression)
{
    static const std::map<std::string_view, int> signs{
        {"or", 1},   {"and", 2}, {"||", 4}, {"to", 5},    {"+", 6},         {"-", 6},      {"*", 7}, {"div", 7},
        {"idiv", 7}, {"mod", 7}, {"|", 8},  {"union", 8}, {"intersect", 9}, {"except", 9}, {"!", 12}};
    constexpr int comparisonLevel = 3;
    switch (expression.kind) {
    case Form::Conditional:
    case Form::Flwor:
    case Form::Quantified: return anyExpression;
    case Form::Infix: return signs.contains(expression.text) ? signs.at(expression.text) : comparisonLevel;
    // A sign after a sequence type would be read as part of it.
    case Form::TypeTest: return comparisonLevel;
    case Form::Numeral: return expression.text.starts_with('-') ? unaryLevel : postfixLevel;
    case Form::Path: return pathLevel;
    case Form::Commented: return levelOf(expression.operands.front());
    default: return postfixLevel;
    }
}

std::string marked(int tag, const std::string& text)
{
    return tag == 0 ? text : tagStart + std::to_string(tag) + tagEnd + text + markEnd;
}

std::string withoutMarks(std::string_view text, std::vector<Mark>* marks)
{
    std::string plain;
    std::vector<Mark> open;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == tagStart) {
            Mark& mark = open.emplace_back(Mark{.offset = plain.size()});
            const std::size_t end = text.find(tagEnd, i);
            std::from_chars(&text[i + 1], &text[end], mark.tag);
            i = end;
        } else if (text[i] == markEnd) {
            if (marks)
                marks->push_back({open.back().tag, open.back().offset, plain.size() - open.back().offset});
            open.pop_back();
        } else {
            plain += text[i];
        }
    }
    return plain;
}

bool isOneLine(const std::string& text)
{
    return text.find('\n') == std::string::npos;
}

bool fits(const std::string& text)
{
    return isOneLine(text) && (text.size() <= lineWidth || withoutMarks(text, nullptr).size() <= lineWidth);
}

/// The text on new lines, one level further in.
std::string below(const std::string& text)
{
    std::string result = "\n  ";
    for (const char c : text)
        result.append(c == '\n' ? "\n  " : std::string(1, c));
    return result;
}

std::string after(const std::string& head, const std::string& text)
{
    const std::string line = head + ' ' + text;
    return fits(line) ? line : head + below(text);
}

std::string bracketed(const std::string& open, const Parts& parts, const std::string& close,
                      const std::string& pad = {})
{
    const std::string line = parts.empty() ? open + close : open + pad + joined(parts, ", ") + pad + close;
    return fits(line) || parts.empty() ? line : open + below(joined(parts, ",\n")) + '\n' + close;
}

/// Characters for a string literal, or with `isContent` for the text of a direct constructor.
std::string escaped(std::string_view text, bool isContent)
{
    std::string result;
    for (const char32_t c : decodeUtf8(text)) {
        constexpr char32_t nextLine = 0x85;
        constexpr char32_t lineSeparator = 0x2028;
        if (c < U' ' || c == nextLine || c == lineSeparator)
            result += "&#" + std::to_string(c) + ';';
        else if (c == U'&')
            result += "&amp;";
        else if (c == U'"')
            result += "&quot;";
        else if (isContent && c == U'<')
            result += "&lt;";
        else if (isContent && (c == U'{' || c == U'}'))
            result.append(2, static_cast<char>(c));
        else
            appendUtf8(result, c);
    }
    return result;
}

std::string literal(std::string_view text)
{
    return '"' + escaped(text, false) + '"';
}

std::string commentOf(std::string_view text)
{
    std::string result = "(: ";
    for (const char c : text) {
        const char last = result.back();
        if ((last == '(' && c == ':') || (last == ':' && c == ')'))
            result += ' ';
        if (c == '\n')
            result += "\n   ";
        else
            result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return result + " :)";
}

std::string leadingComment(const std::string& text)
{
    return text.empty() ? "" : commentOf(text) + '\n';
}

std::string show(const Expr& expression, int leastLevel = anyExpression);

Parts showAll(std::span<const Expr> expressions, int leastLevel = anyExpression)
{
    Parts parts;
    for (const Expr& each : expressions)
        parts.push_back(show(each, leastLevel));
    return parts;
}

/// The items of an expression that stands between brackets of its own.
Parts itemsOf(const Expr& expression)
{
    const bool isList = expression.kind == Form::Sequence && !expression.operands.empty() && expression.tag == 0;
    return isList ? showAll(expression.operands) : Parts{show(expression)};
}

std::string enclosed(const std::string& head, const Expr& expression)
{
    return bracketed(head + '{', itemsOf(expression), "}", " ");
}

/// A keyword and its operand. One that ends in a bracket of its own starts on the keyword's line.
std::string introduced(const std::string& head, const Expr& operand)
{
    const std::string text = show(operand);
    const bool hangs = !isOneLine(text) && levelOf(operand) == postfixLevel && operand.kind != Form::Element &&
                       operand.kind != Form::Commented;
    return hangs ? head + ' ' + text : after(head, text);
}

std::string signature(const std::string& head, const std::vector<Parameter>& parameters)
{
    Parts parts;
    for (const Parameter& each : parameters)
        parts.push_back('$' + each.name + (each.type.empty() ? "" : " as " + each.type));
    return bracketed(head + '(', parts, ")");
}

std::string binding(const std::string& keyword, const Clause& clause)
{
    return introduced(keyword + '$' + clause.names[0] + (clause.names[1].empty() ? "" : " at $" + clause.names[1]) +
                          " in",
                      clause.values[0]);
}

std::string showClause(const Clause& clause)
{
    const Parts& names = clause.names;
    Parts parts;
    switch (clause.kind) {
    case Clause::Kind::For: return binding("for ", clause);
    case Clause::Kind::Let: return introduced("let $" + names[0] + " :=", clause.values[0]);
    case Clause::Kind::Where: return introduced("where", clause.values[0]);
    case Clause::Kind::Count: return "count $" + names[0];
    case Clause::Kind::Comment: return commentOf(names[0]);
    case Clause::Kind::GroupBy:
        for (std::size_t i = 0; i < names.size(); ++i) {
            const bool isItself = clause.values[i].kind == Form::Variable && clause.values[i].text == names[i];
            parts.push_back(isItself ? '$' + names[i] : introduced('$' + names[i] + " :=", clause.values[i]));
        }
        break;
    case Clause::Kind::OrderBy:
        for (std::size_t i = 0; i < names.size(); ++i)
            parts.push_back(show(clause.values[i], 1) + (names[i].empty() ? "" : ' ' + names[i]));
        break;
    }
    const std::string keyword = clause.kind == Clause::Kind::GroupBy ? "group by" : "stable order by";
    const std::string line = keyword + ' ' + joined(parts, ", ");
    return fits(line) ? line : keyword + below(joined(parts, ",\n"));
}

std::string showFlwor(const Expr& e)
{
    std::string text;
    for (const Clause& clause : e.clauses)
        text += marked(clause.tag, showClause(clause)) + '\n';
    return text + introduced("return", e.operands[0]);
}

std::string showQuantified(const Expr& e)
{
    Parts parts;
    for (const Clause& clause : e.clauses)
        parts.push_back(binding("", clause));
    const std::string condition = introduced("satisfies", e.operands[0]);
    const std::string line = e.text + ' ' + joined(parts, ", ") + ' ' + condition;
    return fits(line) ? line : after(e.text, joined(parts, ",\n")) + '\n' + condition;
}

std::string showConditional(const Expr& e)
{
    const std::string first = introduced(bracketed("if (", itemsOf(e.operands[0]), ") then"), e.operands[1]);
    const Expr& otherwise = e.operands[2];
    const bool isChain = otherwise.kind == Form::Conditional;
    const std::string second = isChain ? "else " + show(otherwise) : introduced("else", otherwise);
    return first + (!isChain && fits(first + ' ' + second) ? ' ' : '\n') + second;
}

std::string showInfix(const Expr& e)
{
    const Parts parts = showAll(e.operands, levelOf(e) + 1);
    const std::string line = joined(parts, ' ' + e.text + ' ');
    return fits(line) ? line : joined(parts, '\n' + e.text + ' ');
}

std::string showLookup(const Expr& e)
{
    const std::string head = show(e.operands[0], postfixLevel) + '?';
    if (e.operands.size() == 1)
        return head + '*';
    const Expr& key = e.operands[1];
    const auto isLetter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
    const bool isBare = !key.text.empty() && ((key.kind == Form::Numeral && std::ranges::all_of(key.text, isDigit)) ||
                                              (key.kind == Form::String && std::ranges::all_of(key.text, isLetter)));
    return isBare ? head + key.text : bracketed(head + '(', itemsOf(key), ")");
}

std::string showMap(const Expr& e)
{
    Parts parts;
    // A colon straight after a name would make it a prefix.
    for (std::size_t i = 0; i < e.operands.size(); i += 2)
        parts.push_back(
            introduced(show(e.operands[i], 1) + (e.operands[i].kind == Form::String ? ":" : " :"), e.operands[i + 1]));
    return bracketed("map {", parts, "}", " ");
}

std::string showElement(const Expr& e)
{
    std::string start = '<' + e.text;
    auto child = e.operands.begin();
    for (; child != e.operands.end() && child->kind == Form::Attribute; ++child) {
        const Expr& value = child->operands[0];
        start += ' ' + marked(child->tag,
                              child->text + "=\"" +
                                  (value.kind == Form::String ? escaped(value.text, true) : enclosed("", value)) + '"');
    }
    if (child == e.operands.end())
        return start + "/>";
    start += '>';
    const std::string end = "</" + e.text + '>';
    if (std::next(child) == e.operands.end() && child->kind != Form::Element) {
        if (child->kind == Form::String && !isBlank(child->text))
            return start + escaped(child->text, true) + end;
        return enclosed(start, *child) + end;
    }
    Parts parts;
    for (; child != e.operands.end(); ++child)
        parts.push_back(child->kind == Form::Element ? show(*child) : enclosed("", *child));
    const std::string line = start + joined(parts, "") + end;
    return fits(line) ? line : start + below(joined(parts, "\n")) + '\n' + end;
}

std::string showBare(const Expr& e)
{
    switch (e.kind) {
    case Form::Sequence: return bracketed("(", showAll(e.operands), ")");
    case Form::String: return literal(e.text);
    case Form::Numeral:
    case Form::Symbol: return e.text;
    case Form::Variable: return '$' + e.text;
    case Form::Path: return show(e.operands[0], pathLevel) + e.text + show(e.operands[1], pathLevel);
    case Form::Filter: return show(e.operands[0], postfixLevel) + bracketed("[", itemsOf(e.operands[1]), "]");
    case Form::Lookup: return showLookup(e);
    case Form::Call: return bracketed(e.text + '(', showAll(e.operands), ")");
    case Form::Apply:
        return bracketed(show(e.operands[0], postfixLevel) + '(', showAll(std::span(e.operands).subspan(1)), ")");
    case Form::Infix: return showInfix(e);
    case Form::TypeTest: return show(e.operands[0], typeTestLevel + 1) + ' ' + e.text;
    case Form::Conditional: return showConditional(e);
    case Form::Flwor: return showFlwor(e);
    case Form::Quantified: return showQuantified(e);
    case Form::Map: return showMap(e);
    case Form::Array: return bracketed("[", showAll(e.operands), "]");
    case Form::Element: return showElement(e);
    case Form::Attribute: return enclosed("attribute " + e.text + ' ', e.operands[0]);
    case Form::Constructor:
        return enclosed((e.operands.size() > 1 ? enclosed(e.text + ' ', e.operands[0]) : e.text) + ' ',
                        e.operands.back());
    case Form::Commented: return leadingComment(e.text) + show(e.operands[0]);
    }
    return {};
}

std::string show(const Expr& expression, int leastLevel)
{
    const std::string text = marked(expression.tag, showBare(expression));
    return levelOf(expression) < leastLevel ? bracketed("(", {text}, ")") : text;
}

/// BaseX 9.7 turns `exists(a) and exists(b)` into `exists((a, b))` unless they are nodes, also where it has made the
/// `and` itself from nested conditions. So each such test after the first is spelt in another way.
void keepPresenceTestsApart(Expr& e, bool& followsOne)
{
    const bool joinsConditions = e.kind == Form::Conditional || e.kind == Form::Flwor || e.kind == Form::Commented ||
                                 (e.kind == Form::Infix && e.text == "and");
    bool own = followsOne;
    const auto visit = [&](Expr& part, bool isJoined) {
        bool none = false;
        keepPresenceTestsApart(part, isJoined ? own : none);
    };
    for (Clause& clause : e.clauses) {
        for (Expr& value : clause.values)
            visit(value, clause.kind == Clause::Kind::Where);
    }
    for (Expr& operand : e.operands)
        visit(operand, joinsConditions);
    if (e.kind == Form::Infix && joinsConditions)
        followsOne = own;
    if (e.kind == Form::Call && e.text == "exists" && e.operands.front().kind != Form::Path &&
        std::exchange(followsOne, true))
        e = tagged(e.tag, typeTest(e.operands.front(), "instance of", "item()+"));
}

Expr forAllProcessors(Expr expression)
{
    bool followsOne = false;
    keepPresenceTestsApart(expression, followsOne);
    return expression;
}

std::string declarationOf(const Variable& declared)
{
    const std::string head =
        "declare variable $" + declared.name + (declared.isExternal ? " as xs:string external" : "");
    return declared.isExternal && declared.value.kind == Form::Sequence
               ? head
               : introduced(head + " :=", forAllProcessors(declared.value));
}

} // namespace

std::string print(const Module& module, std::vector<Mark>* marks)
{
    Parts blocks{"xquery version \"3.1\";"};
    if (!module.comment.empty())
        blocks.push_back(commentOf(module.comment));
    Parts lines;
    for (const auto& [prefix, uri] : module.namespaces)
        lines.push_back("declare namespace " + prefix + " = " + literal(uri) + ';');
    if (!lines.empty())
        blocks.push_back(joined(std::exchange(lines, {}), "\n"));
    for (const auto& [name, value] : module.options)
        lines.push_back("declare option " + name + ' ' + literal(value) + ';');
    if (!lines.empty())
        blocks.push_back(joined(lines, "\n"));
    for (const Function& each : module.functions) {
        blocks.push_back(leadingComment(each.comment) + signature("declare function " + each.name, each.parameters) +
                         (each.resultType.empty() ? "" : " as " + each.resultType) + " {" +
                         below(joined(itemsOf(forAllProcessors(each.body)), ",\n")) + "\n};");
    }
    for (const Variable& each : module.variables)
        blocks.push_back(leadingComment(each.comment) + declarationOf(each) + ';');
    blocks.insert(blocks.end(), module.library.begin(), module.library.end());
    blocks.push_back(show(forAllProcessors(module.body)));
    return withoutMarks(joined(blocks, "\n\n") + '\n', marks);
}

std::string print(const Expr& expression)
{
    return withoutMarks(show(expression), nullptr);
}

} // namespace espalier::xquery
