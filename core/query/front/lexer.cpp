#include "query/front/lexer.h"

#include "base/text_tools.h"

#include <algorithm>
#include <utility>

namespace espalier::query {
namespace {

bool startsSqlName(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) >= 0x80;
}

/// A quote stands for itself where it is doubled.
Token quotedToken(std::string_view text, std::size_t begin)
{
    const char mark = text[begin];
    Token token{Token::Kind::Unclosed, {}, {begin, text.size()}};
    for (std::size_t at = begin + 1; at < text.size(); token.text += text[at++]) {
        if (text[at] == mark && (++at == text.size() || text[at] != mark)) {
            token.kind = mark == '"' ? Token::Kind::Quoted : Token::Kind::String;
            token.range.end = at;
            break;
        }
    }
    return token;
}

Token plainToken(std::string_view text, std::size_t begin)
{
    const auto at = [&](std::size_t offset) { return offset < text.size() ? text[offset] : '\0'; };
    Token::Kind kind = Token::Kind::Symbol;
    std::size_t end = begin + 1;
    if (startsSqlName(at(begin)) || (at(begin) == '@' && startsSqlName(at(end)))) {
        kind = Token::Kind::Name;
        while (startsSqlName(at(end)) || isDigit(at(end)) || at(end) == ':' || (at(end) == '-' && at(end + 1) != '-'))
            ++end;
    } else if (isDigit(at(begin)) || (at(begin) == '.' && isDigit(at(end)))) {
        kind = Token::Kind::Number;
        for (bool hasPoint = at(begin) == '.'; isDigit(at(end)) || (at(end) == '.' && !std::exchange(hasPoint, true));)
            ++end;
    } else {
        for (const std::string_view pair : {"<=", ">=", "<>", "!=", "||", "</", "/>"})
            end += text.substr(begin, 2) == pair ? 1 : 0;
    }
    return {kind, std::string(text.substr(begin, end - begin)), {begin, end}};
}

} // namespace

Span QueryText::span(Range range) const
{
    Span span{start.file, start.line, start.column, start.offset + range.begin, range.end - range.begin};
    for (const char c : std::string_view(text).substr(0, range.begin)) {
        span.line += c == '\n' ? 1 : 0;
        span.column = c == '\n' ? 1 : span.column + (isUtf8Continuation(c) ? 0 : 1);
    }
    return span;
}

void QueryText::fail(std::string_view code, Range where, Text what, Text remedy) const
{
    throw Failure(error(code, span(where), std::move(what), std::move(remedy)));
}

std::vector<Token> tokensOf(std::string_view text)
{
    std::vector<Token> tokens;
    for (std::size_t at = 0; at < text.size();) {
        if (isSpace(text[at])) {
            ++at;
        } else if (text[at] == '#' || text.substr(at, 2) == "--") {
            at = std::min(text.find('\n', at), text.size());
        } else {
            tokens.push_back(text[at] == '"' || text[at] == '\'' ? quotedToken(text, at) : plainToken(text, at));
            at = tokens.back().range.end;
        }
    }
    const std::size_t end = tokens.empty() ? 0 : tokens.back().range.end;
    tokens.push_back({Token::Kind::End, {}, {end, end}});
    return tokens;
}

const std::vector<std::string>& keywords()
{
    static const std::vector<std::string> words{
        "and",    "as",    "asc",    "between", "by",     "case", "desc", "distinct", "else",  "end", "false",
        "from",   "group", "having", "in",      "inner",  "is",   "join", "like",     "limit", "not", "null",
        "offset", "on",    "or",     "order",   "select", "then", "true", "when",     "where"};
    return words;
}

const std::vector<std::string>& softKeywords()
{
    static const std::vector<std::string> words{"all", "exists", "left", "outer", "union"};
    return words;
}

bool isKeyword(std::string_view name)
{
    return std::ranges::binary_search(keywords(), asciiLowered(name));
}

std::string spelled(std::string_view name)
{
    const std::vector<Token> tokens = tokensOf(name);
    const bool isBare = tokens.front().kind == Token::Kind::Name && tokens.front().text == name && !isKeyword(name);
    return isBare ? std::string(name) : '"' + std::string(name) + '"';
}

} // namespace espalier::query
