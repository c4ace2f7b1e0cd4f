#include "language/definition_parser.h"

#include "language/expression_parser.h"
#include "language/loop_parser.h"
#include "language/pattern_parser.h"

namespace espalier::language {
namespace {

Word parseConstant(TokenCursor& cursor)
{
    return cursor.at(Token::Kind::Number) ? cursor.take() : cursor.string();
}

std::vector<Word> parseParameters(TokenCursor& cursor)
{
    if (!cursor.at("("))
        cursor.fail(text("list the parameters here, in parentheses"));
    std::vector<Word> parameters;
    cursor.list(")", [&] { parameters.push_back(cursor.variable()); });
    return parameters;
}

} // namespace

ParamStatement parseParam(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    ParamStatement result{cursor.variable()};
    if (cursor.accept("="))
        result.value = parseConstant(cursor);
    result.range = cursor.since(begin);
    return result;
}

LookupStatement parseLookup(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    LookupStatement result{cursor.name()};
    const Word opening = cursor.expect("{");
    while (cursor.at(Token::Kind::String) || cursor.at(Token::Kind::Number)) {
        Word key = parseConstant(cursor);
        cursor.expect("=");
        result.entries.emplace_back(std::move(key), parseConstant(cursor));
        cursor.accept(",");
    }
    if (cursor.accept("else")) {
        cursor.expect("=");
        result.fallback = parseConstant(cursor);
        cursor.accept(",");
    }
    if (cursor.at("=", 1))
        cursor.fail(result.fallback ? text("put the else last") : text("write a string in double quotes here"));
    cursor.close("}", opening);
    result.range = cursor.since(begin);
    return result;
}

FunctionStatement parseFunction(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    FunctionStatement result{cursor.name(), parseParameters(cursor)};
    const Word opening = cursor.expect("{");
    result.body = parseExpression(cursor);
    cursor.close("}", opening);
    result.range = cursor.since(begin);
    return result;
}

TemplateStatement parseTemplate(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    return {cursor.name(), parseParameters(cursor), parseBody(cursor), cursor.since(begin)};
}

InsteadStatement parseInstead(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    InsteadStatement result{{parseMatching(cursor, "of")}};
    const Path& pattern = result.from.paths.front();
    if (pattern.origin || pattern.member || result.from.paths.size() > 1 || result.from.isDistinct)
        cursor.fail(result.from.range, text("\"instead of\" takes one pattern"), text("start a pattern with / or //"));
    parseConditions(cursor, result.lets, result.wheres);
    result.items = parseBody(cursor);
    result.range = cursor.since(begin);
    return result;
}

TestStatement parseTest(TokenCursor& cursor)
{
    const std::size_t begin = cursor.take().range.begin;
    TestStatement result{cursor.name()};
    const Word opening = cursor.expect("{");
    cursor.expect("input");
    result.input = cursor.string();
    cursor.expect("expect");
    result.expected = cursor.string();
    while (cursor.at("param")) {
        if (!result.parameters.emplace_back(parseParam(cursor)).value)
            cursor.expect("=");
    }
    cursor.close("}", opening);
    result.range = cursor.since(begin);
    return result;
}

} // namespace espalier::language
