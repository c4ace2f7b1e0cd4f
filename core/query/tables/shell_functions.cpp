#include "query/tables/shell_functions.h"

#include "base/text_tools.h"

#include <algorithm>
#include <charconv>

namespace espalier::query::shell {
namespace {

using sql::call;
using sql::Expr;
using sql::Exprs;
using sql::infix;
using sql::integer;
using sql::string;

constexpr auto decimalCollation = "COLLATE decimal";
/// No double is as large.
constexpr auto infinity = "9e999";

Expr suffixed(Expr value, std::string words)
{
    return {.kind = Expr::Kind::Postfix, .text = std::move(words), .operands = {std::move(value)}};
}

Expr joinedUp(Exprs texts)
{
    return infix("||", std::move(texts));
}

Expr characters(std::initializer_list<std::int64_t> codes)
{
    Exprs all;
    std::ranges::transform(codes, std::back_inserter(all), integer);
    return call("char", std::move(all));
}

Expr withoutSpace(Expr text)
{
    return call("trim", {std::move(text), characters({32, 9, 10, 13})});
}

/// It has no string, so that an index can hold it. XML has no characters 1 and 2; in a run of spaces they cancel out.
Expr withSingleSpaces(Expr text)
{
    for (const std::int64_t space : {9, 10, 13, 32})
        text = call("replace", {std::move(text), characters({space}), characters({1, 2})});
    text = call("replace", {std::move(text), characters({2, 1}), call("char")});
    return call("trim", {call("replace", {std::move(text), characters({1, 2}), characters({32})})});
}

/// A product loses the zeros at its end, and decimal() the sign of a zero.
Expr plainNumeral(Expr numeral)
{
    return call("decimal", {call("decimal_mul", {std::move(numeral), integer(1)})});
}

/// The comparison converts a text only if all of it is a number. An exponent has three digits at most.
Expr isNumeral(const Expr& text)
{
    return sql::allOf({sql::equal(text, call("CAST", {suffixed(text, "AS NUMERIC")})),
                       infix("NOT GLOB", {text, string("*[eE]*[0-9][0-9][0-9][0-9]*")})});
}

Expr numberIn(const Expr& text)
{
    const auto canonical = functions::valueSpaceOf(Type::Number).canonical;
    if (text.kind == Expr::Kind::Text)
        return canonical(text.text) ? string(*canonical(text.text)) : sql::null();
    return sql::when({isNumeral(text)}, plainNumeral(text));
}

/// In UTC, to the second, and then any fraction. A year that SQLite's calendar lacks is an error: a bad path of JSON is
/// the only one that an expression can word itself.
Expr momentIn(const Expr& text, bool isTime)
{
    const auto part = [&](std::int64_t start, std::int64_t length) {
        return call("substr", {text, integer(start), integer(length)});
    };
    const Expr day = isTime ? string("1972-12-31") : part(1, 10);
    const Expr time =
        isTime ? part(1, 8) : sql::when({call("instr", {text, string("T")})}, part(12, 8), string("00:00"));
    const Expr zone =
        sql::when({infix("GLOB", {text, string("*[+-]??:??")})}, call("substr", {text, integer(-6)}), string(""));
    const Expr seconds =
        call("strftime", {string("%Y-%m-%dT%H:%M:%S"), joinedUp({day, string("T"), time, zone}), string("+0 days")});
    const Expr fraction =
        call("printf", {string("%.15f"), joinedUp({string("0"), call("substr", {text, integer(isTime ? 9 : 20)})})});
    const Expr refusal = call("json_extract", {string("{}"), joinedUp({string("SQLite has no year for "), text})});
    return joinedUp(
        {sql::coalesce({seconds, refusal}), call("rtrim", {call("substr", {fraction, integer(2)}), string(".0")})});
}

Expr finite(Type type, Expr number)
{
    return type == Type::Double ? call("replace", {std::move(number), string("INF"), string(infinity)}) : number;
}

/// Each level of these doubles its operand, or more.
bool isSmall(const Expr& expression)
{
    std::size_t room = 200;
    const std::function<bool(const Expr&)> fits = [&](const Expr& each) {
        return room-- > 0 && std::ranges::all_of(each.operands, fits);
    };
    return fits(expression);
}

std::optional<std::int64_t> wholeNumberIn(const Expr& constant)
{
    std::int32_t number = 0;
    const char* end = constant.text.data() + constant.text.size();
    const std::from_chars_result read = std::from_chars(constant.text.data(), end, number);
    const bool isWhole = constant.kind == Expr::Kind::Text && read.ec == std::errc() && read.ptr == end;
    return isWhole ? std::optional<std::int64_t>(number) : std::nullopt;
}

/// LIKE ignores case in SQLite, and GLOB does not.
std::optional<Expr> likeInShell(const Exprs& arguments)
{
    if (arguments[1].kind != Expr::Kind::Text)
        return std::nullopt;
    std::string pattern;
    for (const char c : arguments[1].text)
        pattern += c == '%'                           ? "*"
                   : c == '_'                         ? "?"
                   : c == '*' || c == '?' || c == '[' ? std::string{'[', c, ']'}
                                                      : std::string(1, c);
    return infix("GLOB", {arguments[0], string(pattern)});
}

/// SQLite counts a start below 1 from the end.
std::optional<Expr> substringInShell(Exprs arguments)
{
    for (std::size_t i = 1; i < arguments.size(); ++i) {
        const std::optional<std::int64_t> number = wholeNumberIn(arguments[i]);
        if (!number || *number < 1)
            return std::nullopt;
        arguments[i] = integer(*number);
    }
    return call("substr", std::move(arguments));
}

std::optional<Expr> textCallInShell(std::string_view name, const Exprs& arguments)
{
    const Expr& text = arguments.front();
    const Expr& part = arguments.back();
    const Expr place = call("instr", {text, part});
    if (name == "string-length")
        return joinedUp({call("length", {text}), string("")});
    if (name == "trim" || name == "normalize-space")
        return name == "trim" ? withoutSpace(text) : withSingleSpaces(text);
    if (name == "like" || name == "substring")
        return name == "like" ? likeInShell(arguments) : substringInShell(arguments);
    if (name == "contains" || name == "starts-with")
        return infix(name == "contains" ? ">=" : "=", {place, integer(1)});
    if (name == "ends-with")
        return sql::equal(
            call("substr", {text, infix("-", {sql::plus(call("length", {text}), 1), call("length", {part})})}), part);
    if (name == "substring-before")
        return call("substr", {text, integer(1), infix("-", {place, integer(1)})});
    if (name == "substring-after")
        return sql::when({sql::equal(place, integer(0))}, string(""),
                         call("substr", {text, infix("+", {place, call("length", {part})})}));
    return std::nullopt;
}

Expr withoutCollation(const Expr& key)
{
    return key.kind == Expr::Kind::Postfix && key.text == decimalCollation ? key.operands.front() : key;
}

} // namespace

std::optional<Expr> canonicalOf(Type from, Type to, const Expr& value)
{
    if (!isSmall(value))
        return std::nullopt;
    const Expr token = withoutSpace(value);
    const auto isOneOf = [&](const char* one, const char* other) {
        return sql::anyOf({sql::equal(token, string(one)), sql::equal(token, string(other))});
    };
    switch (to) {
    case Type::Token: return withSingleSpaces(value);
    case Type::Base64: return call("replace", {withSingleSpaces(value), characters({32}), call("char")});
    case Type::Hex: return call("lower", {token});
    case Type::Number: return from == to ? plainNumeral(value) : numberIn(value);
    case Type::Double:
        return from == Type::Number ? plainNumeral(value) : sql::when({isOneOf("INF", "-INF")}, token, numberIn(value));
    case Type::Time:
    case Type::Moment: return from == to ? std::optional(momentIn(token, to == Type::Time)) : std::nullopt;
    case Type::Boolean:
        return sql::when({isOneOf("true", "1")}, string("true"), sql::when({isOneOf("false", "0")}, string("false")));
    default: return std::nullopt;
    }
}

std::string literalOf(Type type, const std::string& canonical)
{
    const bool lacksTime = (type == Type::Moment || type == Type::Time) && canonical.find('T') == std::string::npos;
    return lacksTime ? canonical + "T00:00:00" : canonical;
}

std::optional<Expr> callOf(const functions::Function& function, const Exprs& arguments)
{
    if (function.sign == "*")
        return call("decimal", {call("decimal_mul", {call("decimal_mul", arguments), integer(1)})});
    if (function.sign == "+" || function.sign == "-")
        return plainNumeral(call(function.sign == "+" ? "decimal_add" : "decimal_sub", arguments));
    if (function.name == "number")
        return arguments.front();
    if (function.name == "abs")
        return call("ltrim", {arguments.front(), string("-")});
    return std::ranges::all_of(arguments, isSmall) ? textCallInShell(function.name, arguments) : std::nullopt;
}

bool canOrder(Type type)
{
    return type != Type::Duration && type != Type::QName;
}

Expr isInOrder(Type type, Expr left, std::string sign, Expr right)
{
    const auto bySize = [&](Expr a, Expr b) {
        return infix(sign, {call("decimal_cmp", {std::move(a), std::move(b)}), integer(0)});
    };
    if (type == Type::Number || type == Type::Double)
        return bySize(finite(type, std::move(left)), finite(type, std::move(right)));
    const Expr asTexts = infix(sign, {left, right});
    return type == Type::Untyped ? sql::coalesce({bySize(numberIn(left), numberIn(right)), asTexts}) : asTexts;
}

Exprs sortKeysOf(Type type, const Expr& value)
{
    if (type == Type::Number || type == Type::Double)
        return {suffixed(finite(type, value), decimalCollation)};
    if (type != Type::Untyped)
        return {value};
    return {sql::when({isNumeral(value)}, string("0"), value), suffixed(numberIn(value), decimalCollation)};
}

Expr extremeKey(const std::string& function, const Expr& key, const std::function<Expr(Expr)>& counted)
{
    const Expr value = withoutCollation(key);
    if (value == key)
        return call(function, {counted(value)});
    return suffixed(call(function, {suffixed(counted(value), decimalCollation)}), decimalCollation);
}

Expr onlyForNumerals(const Expr& first, const Expr& second)
{
    return suffixed(sql::when({sql::equal(first, string("0"))}, withoutCollation(second)), decimalCollation);
}

Expr numericExtreme(const std::string& function, Type type, const Expr& value)
{
    const Expr extreme = call(function, sortKeysOf(type, value));
    return type == Type::Double ? call("replace", {extreme, string(infinity), string("INF")}) : extreme;
}

Expr untypedExtreme(const std::string& function, const Expr& value)
{
    const Exprs keys = sortKeysOf(Type::Untyped, value);
    return sql::coalesce({call("nullif", {call(function, {keys[0]}), string("0")}), call(function, {keys[1]})});
}

Expr sumOf(Expr entries)
{
    const sql::Source entry = sql::each(std::move(entries), "entry$");
    const Expr number = call("substr", {entry["value"], sql::plus(call("instr", {entry["value"], string(":")}), 1)});
    return sql::subquery({.outputs = {{plainNumeral(call("decimal_sum", {number}))}},
                          .from = {entry},
                          .where = {sql::isPresent(entry["value"])}});
}

Expr joinedTexts(const Expr& place, const Expr& key, const Expr& value, const std::string& separator)
{
    // SQLite takes an aggregate of the query around only in the FROM of a subquery that aggregates too.
    const sql::Source all =
        sql::each(call("json_array", {call("json_group_array", {call("json_array", {place, key, value})})}), "all$");
    const sql::Source entry = sql::each(all["value"], "entry$");
    const auto member = [&](int index) {
        return call("json_extract", {entry["value"], string("$[" + std::to_string(index) + ']')});
    };
    const sql::Source texts = sql::derived({.outputs = {{member(2), "text"}, {call("min", {member(0)}), "place"}},
                                            .from = {entry},
                                            .where = {sql::isPresent(member(1)), sql::isPresent(member(2))},
                                            .groupBy = {member(1)},
                                            .orderBy = {sql::column({}, "place")}},
                                           "texts$");
    const Expr text =
        sql::subquery({.outputs = {{call("group_concat", {texts["text"], string(separator)})}}, .from = {texts}});
    return sql::subquery({.outputs = {{call("max", {text})}}, .from = {all}});
}

sql::Source tokensOf(Expr list, std::string alias)
{
    const Expr quoted = call("json_quote", {withSingleSpaces(std::move(list))});
    return sql::each(joinedUp({string("["), call("replace", {quoted, string(" "), string("\",\"")}), string("]")}),
                     std::move(alias));
}

Expr hasToken(Expr list, Expr token)
{
    const auto padded = [](Expr text) { return joinedUp({string(" "), std::move(text), string(" ")}); };
    return infix(">",
                 {call("instr", {padded(withSingleSpaces(std::move(list))), padded(std::move(token))}), integer(0)});
}

} // namespace espalier::query::shell
