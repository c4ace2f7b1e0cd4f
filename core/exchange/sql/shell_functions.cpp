#include "exchange/sql/shell_functions.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"
#include "relational/rewriting.h"

#include <algorithm>
#include <map>

namespace espalier::exchange {
namespace {

using sql::call;
using sql::Expr;
using sql::Exprs;
using sql::infix;
using sql::integer;
using sql::when;

/// Gives nothing for arguments that it has no spelling for.
using ShellSpelling = std::optional<Expr> (*)(const Exprs& arguments);
using ShellSpellings = std::map<std::string_view, ShellSpelling>;
using Spelt = std::optional<Expr>;

constexpr std::string_view privatePrefix = "espalier_";

Expr postfixed(Expr operand, std::string words)
{
    return {.kind = Expr::Kind::Postfix, .text = std::move(words), .operands = {std::move(operand)}};
}

bool isCallOf(const Expr& expression, std::string_view function)
{
    return expression.kind == Expr::Kind::Call && expression.text == function;
}

Expr asText(Expr number)
{
    return call("CAST", {postfixed(std::move(number), "AS TEXT")});
}

Expr replaced(Expr text, std::string part, std::string by)
{
    return call("replace", {std::move(text), sql::string(std::move(part)), sql::string(std::move(by))});
}

Expr lengthOf(const Expr& text)
{
    return text.kind == Expr::Kind::Text ? integer(static_cast<std::int64_t>(codePointCount(text.text)))
                                         : call("length", {text});
}

// Text

Expr trimmedText(Expr text)
{
    return call("trim", {std::move(text), sql::string(" \t\n\r")});
}

Expr withOnlySpaces(Expr text)
{
    return replaced(replaced(replaced(std::move(text), "\t", " "), "\n", " "), "\r", " ");
}

/// Each space gets a mark after it, which no XML text has. A space after a mark is one too many.
Expr withSingleSpaces(Expr text)
{
    const Expr marked = replaced(withOnlySpaces(std::move(text)), " ", " \1");
    return call("trim", {replaced(replaced(marked, "\1 ", ""), "\1", "")});
}

/// A constant that substr() takes as XPath does.
std::optional<std::int64_t> smallInteger(const Expr& value, std::int64_t least)
{
    constexpr std::int64_t most = 1'000'000'000;
    const std::optional<long> number = value.kind == Expr::Kind::Text ? decimal::toPosition(value.text) : std::nullopt;
    return number && *number >= least && *number <= most ? std::optional<std::int64_t>(*number) : std::nullopt;
}

Spelt shellSubstring(const Exprs& a)
{
    Exprs arguments{a[0]};
    for (std::size_t i = 1; i < a.size(); ++i) {
        const std::optional<std::int64_t> number = smallInteger(a[i], i == 1 ? 1 : 0);
        if (!number)
            return std::nullopt;
        arguments.push_back(integer(*number));
    }
    return call("substr", std::move(arguments));
}

/// One character after the other, if none that is put in is replaced again.
Spelt shellTranslate(const Exprs& a)
{
    if (a[1].kind != Expr::Kind::Text || a[2].kind != Expr::Kind::Text)
        return std::nullopt;
    const std::u32string from = decodeUtf8(a[1].text);
    const std::u32string to = decodeUtf8(a[2].text);
    Expr result = a[0];
    for (std::size_t i = 0; i < from.size(); ++i) {
        if (from.find(from[i]) < i)
            continue;
        if (i < to.size() && from.find(to[i], i + 1) != std::u32string::npos)
            return std::nullopt;
        std::string part;
        std::string by;
        appendUtf8(part, from[i]);
        if (i < to.size())
            appendUtf8(by, to[i]);
        result = replaced(std::move(result), std::move(part), std::move(by));
    }
    return result;
}

Spelt shellLookUp(const Exprs& a)
{
    if (a[1].kind != Expr::Kind::Text)
        return std::nullopt;
    std::vector<std::pair<Expr, Expr>> results;
    for (const auto& [key, value] : functions::lookupEntries(a[1].text))
        results.emplace_back(sql::string(key), sql::string(value));
    return sql::switchOn(a[0], results);
}

ShellSpellings textSpellings()
{
    const ShellSpelling normalised = [](const Exprs& a) -> Spelt { return withSingleSpaces(a[0]); };
    return {
        {"concat", [](const Exprs& a) -> Spelt { return infix("||", a); }},
        {"contains",
         [](const Exprs& a) -> Spelt {
             return infix(">", {call("instr", a), integer(0)});
         }},
        {"starts_with", [](const Exprs& a) -> Spelt { return sql::equal(call("instr", a), integer(1)); }},
        {"ends_with",
         [](const Exprs& a) -> Spelt {
             const Expr start = sql::plus(infix("-", {lengthOf(a[0]), lengthOf(a[1])}), 1);
             return sql::equal(call("substr", {a[0], start}), a[1]);
         }},
        {"string_length", [](const Exprs& a) -> Spelt { return asText(lengthOf(a[0])); }},
        {"substring", shellSubstring},
        {"substring_before",
         [](const Exprs& a) -> Spelt {
             return call("substr", {a[0], integer(1), infix("-", {call("instr", a), integer(1)})});
         }},
        {"substring_after",
         [](const Exprs& a) -> Spelt {
             const Expr at = call("instr", a);
             return when({sql::equal(at, integer(0))}, sql::string(""),
                         call("substr", {a[0], infix("+", {at, lengthOf(a[1])})}));
         }},
        {"translate", shellTranslate},
        {"trim", [](const Exprs& a) -> Spelt { return trimmedText(a[0]); }},
        {"normalize_space", normalised},
        {"as_token", normalised},
        {"sort_token", normalised},
        {"look_up", shellLookUp},
    };
}

// Numbers

/// The shell's decimals keep the zeros at the end and the sign of a zero, which these two steps drop.
Expr tidied(Expr numeral)
{
    return call("decimal_add", {call("decimal_mul", {std::move(numeral), integer(1)}), integer(0)});
}

bool isTidied(const Expr& value)
{
    return isCallOf(value, "decimal_add") && value.operands.back() == integer(0);
}

/// The value if it is a numeral. The shell's decimals would pass over whatever else it holds.
Expr numeralOf(const Expr& value)
{
    if (value.kind == Expr::Kind::Text) {
        const decimal::Numeral constant = decimal::canonical(value.text);
        return constant ? sql::string(*constant) : sql::null();
    }
    if (isTidied(value))
        return value.operands.front().operands.front();
    if (isCallOf(value, "CAST"))
        return value;
    const Expr pattern = sql::string(R"(^\s*(\+|-)?(\d+\.?\d*|\.\d+)([eE](\+|-)?\d{1,3})?\s*$)");
    return when({infix("REGEXP", {value, pattern})}, value);
}

Expr numberOf(const Expr& value)
{
    Expr numeral = numeralOf(value);
    return value.kind == Expr::Kind::Text || isCallOf(value, "CAST") ? numeral : tidied(std::move(numeral));
}

Expr inDecimalOrder(Expr number)
{
    return postfixed(std::move(number), "COLLATE decimal");
}

Expr decimalResult(const std::string& function, const Exprs& a)
{
    return tidied(call(function, {numeralOf(a[0]), numeralOf(a[1])}));
}

/// The whole part, and one more away from zero if there is a fraction and the number has that sign.
Expr wholeNumber(const Expr& number, bool roundsDown)
{
    const Expr point = call("instr", {infix("||", {number, sql::string(".")}), sql::string(".")});
    const Expr hasRest = infix("GLOB", {number, sql::string(roundsDown ? "-*.*" : "[0-9]*.*")});
    return tidied(call(roundsDown ? "decimal_sub" : "decimal_add",
                       {call("substr", {number, integer(1), infix("-", {point, integer(1)})}), hasRest}));
}

Expr codePointOrder(const Expr& left, const Expr& right)
{
    return infix("-", {infix(">", {left, right}), infix("<", {left, right})});
}

Expr booleanOf(const Expr& value)
{
    const Expr yes = sql::string("true");
    const Expr no = sql::string("false");
    return sql::switchOn(trimmedText(value), {{yes, yes}, {sql::string("1"), yes}, {no, no}, {sql::string("0"), no}});
}

ShellSpellings numberSpellings()
{
    const ShellSpelling number = [](const Exprs& a) -> Spelt { return numberOf(a[0]); };
    const ShellSpelling boolean = [](const Exprs& a) -> Spelt { return booleanOf(a[0]); };
    return {
        {"number", number},
        {"as_number", number},
        {"add", [](const Exprs& a) -> Spelt { return decimalResult("decimal_add", a); }},
        {"subtract", [](const Exprs& a) -> Spelt { return decimalResult("decimal_sub", a); }},
        {"multiply", [](const Exprs& a) -> Spelt { return decimalResult("decimal_mul", a); }},
        {"abs",
         [](const Exprs& a) -> Spelt {
             return call("ltrim", {numberOf(a[0]), sql::string("-")});
         }},
        {"floor", [](const Exprs& a) -> Spelt { return wholeNumber(numberOf(a[0]), true); }},
        {"ceiling", [](const Exprs& a) -> Spelt { return wholeNumber(numberOf(a[0]), false); }},
        {"round",
         [](const Exprs& a) -> Spelt {
             const std::optional<std::int64_t> places = a.size() > 1 ? smallInteger(a[1], 0) : 0;
             if (!places || *places > 100)
                 return std::nullopt;
             const auto shifted = [&](const Expr& value, std::int64_t by) {
                 return by == 0 ? value
                                : decimalResult("decimal_mul", {value, sql::string(*decimal::shifted("1", by))});
             };
             const Expr raised = decimalResult("decimal_add", {shifted(a[0], *places), sql::string("0.5")});
             return shifted(wholeNumber(raised, true), -*places);
         }},
        {"compare_number",
         [](const Exprs& a) -> Spelt {
             return call("decimal_cmp", {numberOf(a[0]), numberOf(a[1])});
         }},
        {"compare_untyped",
         [](const Exprs& a) -> Spelt {
             return sql::coalesce({call("decimal_cmp", {numberOf(a[0]), numberOf(a[1])}), codePointOrder(a[0], a[1])});
         }},
        {"compare_token",
         [](const Exprs& a) -> Spelt { return codePointOrder(withSingleSpaces(a[0]), withSingleSpaces(a[1])); }},
        {"as_boolean", boolean},
        {"sort_boolean", boolean},
        {"compare_boolean", [](const Exprs& a) -> Spelt { return codePointOrder(booleanOf(a[0]), booleanOf(a[1])); }},
    };
}

// Sequences

const std::string between(1, functions::memberSeparator);

/// JSON writes the separator as \u001f, so first each backslash of the text gets another spelling.
Expr membersAsJson(const Expr& sequence)
{
    const Expr strings = replaced(replaced(call("json_quote", {sequence}), R"(\\)", R"(\u005c)"), R"(\u001f)", "\",\"");
    return call("nullif", {infix("||", {sql::string("["), strings, sql::string("]")}), sql::string("[null]")});
}

Expr nodesInJson(const Expr& sequence)
{
    return infix("||", {sql::string("["), replaced(sequence, between, ","), sql::string("]")});
}

/// A labelled null has none.
Expr tokensAsJson(const Expr& value)
{
    const Expr strings = replaced(call("json_quote", {withSingleSpaces(value)}), " ", "\",\"");
    return when({sql::equal(call("typeof", {value}), sql::string("text"))},
                call("nullif", {infix("||", {sql::string("["), strings, sql::string("]")}), sql::string("[\"\"]")}));
}

Expr firstMember(const Expr& sequence)
{
    const Expr end = call("instr", {infix("||", {sequence, sql::string(between)}), sql::string(between)});
    return call("substr", {sequence, integer(1), infix("-", {end, integer(1)})});
}

Expr lastMember(const Expr& sequence)
{
    return call("json_extract", {membersAsJson(infix("||", {sequence, sql::string("")})), sql::string("$[#-1]")});
}

Expr soleMember(const Expr& sequence)
{
    return when({sql::equal(call("instr", {sequence, sql::string(between)}), integer(0))}, sequence);
}

Spelt memberByPosition(const Exprs& a)
{
    const std::optional<std::int64_t> position = smallInteger(a[1], 1);
    if (!position || decimal::canonical(a[1].text) != std::to_string(*position))
        return std::nullopt;
    return call("json_extract", {membersAsJson(infix("||", {a[0], sql::string("")})),
                                 sql::string("$[" + std::to_string(*position - 1) + ']')});
}

Expr asNode(Expr numeral)
{
    return call("CAST", {postfixed(std::move(numeral), "AS INTEGER")});
}

/// It is missing if a member is no number.
Expr totalOf(const Expr& sequence, const std::string& aggregate)
{
    const sql::Source members = sql::each(membersAsJson(sequence), "each$member");
    const bool isSum = aggregate == "decimal_sum";
    const Expr number = isSum ? numeralOf(members["value"]) : inDecimalOrder(numberOf(members["value"]));
    const Expr areNumbers = sql::equal(call("count", {numeralOf(members["value"])}), call("count"));
    return tidied(sql::subquery({.outputs = {{when({areNumbers}, call(aggregate, {number}))}}, .from = {members}}));
}

Spelt nodesInOrder(const Exprs& a)
{
    const sql::Source nodes = sql::each(nodesInJson(a[0]), "each$node");
    const sql::Source sorted = sql::derived(
        {.distinct = true, .outputs = {{nodes["value"], "value"}}, .from = {nodes}, .orderBy = {nodes["value"]}},
        "sorted$nodes");
    return sql::subquery(
        {.outputs = {{call("group_concat", {sorted["value"], sql::string(between)})}}, .from = {sorted}});
}

Spelt shellHas(const Exprs& a)
{
    const auto spaced = [](Expr text) { return infix("||", {sql::string(" "), std::move(text), sql::string(" ")}); };
    const auto isText = [](const Expr& value) { return sql::equal(call("typeof", {value}), sql::string("text")); };
    const Expr isToken = sql::allOf(
        {sql::differ(a[1], sql::string("")), sql::equal(call("instr", {a[1], sql::string(" ")}), integer(0))});
    const Expr isAmong = infix(">", {call("instr", {spaced(withOnlySpaces(a[0])), spaced(a[1])}), integer(0)});
    return when({isText(a[0]), isText(a[1])}, sql::allOf({isToken, isAmong}));
}

ShellSpellings sequenceSpellings()
{
    return {
        {"members", [](const Exprs& a) -> Spelt { return membersAsJson(a[0]); }},
        {"nodes", [](const Exprs& a) -> Spelt { return nodesInJson(a[0]); }},
        {"tokens", [](const Exprs& a) -> Spelt { return tokensAsJson(a[0]); }},
        {"has", shellHas},
        {"count",
         [](const Exprs& a) -> Spelt {
             return asText(sql::plus(infix("-", {lengthOf(a[0]), lengthOf(replaced(a[0], between, ""))}), 1));
         }},
        {"exists", [](const Exprs& a) -> Spelt { return when({sql::isPresent(a[0])}, integer(1)); }},
        {"sum", [](const Exprs& a) -> Spelt { return totalOf(a[0], "decimal_sum"); }},
        {"min", [](const Exprs& a) -> Spelt { return totalOf(a[0], "min"); }},
        {"max", [](const Exprs& a) -> Spelt { return totalOf(a[0], "max"); }},
        {"string_join",
         [](const Exprs& a) -> Spelt {
             return call("replace", {a[0], sql::string(between), a[1]});
         }},
        {"first", [](const Exprs& a) -> Spelt { return firstMember(a[0]); }},
        {"first_node", [](const Exprs& a) -> Spelt { return asNode(firstMember(a[0])); }},
        {"last", [](const Exprs& a) -> Spelt { return lastMember(a[0]); }},
        {"last_node", [](const Exprs& a) -> Spelt { return asNode(lastMember(a[0])); }},
        {"only", [](const Exprs& a) -> Spelt { return soleMember(a[0]); }},
        {"only_node", [](const Exprs& a) -> Spelt { return asNode(soleMember(a[0])); }},
        {"member", memberByPosition},
        {"member_node",
         [](const Exprs& a) -> Spelt {
             const Spelt member = memberByPosition(a);
             return member ? asNode(*member) : member;
         }},
        {"in_document_order", nodesInOrder},
        {"tokenize",
         [](const Exprs& a) -> Spelt {
             return a.size() > 1 ? Spelt()
                                 : call("nullif", {replaced(withSingleSpaces(a[0]), " ", between), sql::string("")});
         }},
    };
}

/// How much of SQLite's parser and of a reader's patience an expression takes.
struct Bulk {
    std::size_t stack = 0;
    std::size_t parts = 1;

    void add(const Bulk& inner, std::size_t placesBefore)
    {
        stack = std::max(stack, placesBefore + inner.stack);
        parts += inner.parts;
    }
};

Bulk bulkOf(const Expr& expression);

Bulk bulkOf(const sql::Select& query)
{
    Bulk bulk;
    for (const sql::Output& output : query.outputs)
        bulk.add(bulkOf(output.value), 6);
    for (const sql::Source& source : query.from)
        bulk.add(source.query ? bulkOf(*source.query) : bulkOf(sql::allOf(source.arguments)), 10);
    return bulk;
}

Bulk bulkOf(const Expr& expression)
{
    Bulk bulk = expression.query ? bulkOf(*expression.query) : Bulk();
    const bool isOperation = expression.kind == Expr::Kind::Infix || expression.kind == Expr::Kind::Postfix;
    for (const Expr& operand : expression.operands)
        bulk.add(bulkOf(operand), (isOperation ? 1 : 3) + (&operand == expression.operands.data() ? 0 : 2));
    return bulk;
}

void respellCall(Expr& expression)
{
    // The parser's stack has a hundred places, and the statement around the call needs some.
    constexpr Bulk most{.stack = 64, .parts = 2000};
    static const ShellSpellings spellings = [] {
        ShellSpellings all = textSpellings();
        all.merge(numberSpellings());
        all.merge(sequenceSpellings());
        return all;
    }();
    if (expression.kind != Expr::Kind::Call || !expression.text.starts_with(privatePrefix))
        return;
    const auto known = spellings.find(std::string_view(expression.text).substr(privatePrefix.size()));
    Spelt spelt = known == spellings.end() ? std::nullopt : known->second(expression.operands);
    if (!spelt)
        return;
    // A lookup is as long as its table either way.
    if (const Bulk bulk = bulkOf(*spelt);
        bulk.stack <= most.stack && (bulk.parts <= most.parts || spelt->kind == Expr::Kind::Switch))
        expression = std::move(*spelt);
}

/// The keys of an ORDER BY that sort as this one does. Untyped numerals stand where the digits do among other texts.
Exprs shellSortKeys(const Expr& key)
{
    if (key.kind == Expr::Kind::Postfix && key.text == "DESC") {
        Exprs keys = shellSortKeys(key.operands.front());
        std::ranges::transform(keys, keys.begin(), sql::descending);
        return keys;
    }
    if (isCallOf(key, "espalier_sort_number"))
        return {inDecimalOrder(numberOf(key.operands.front()))};
    if (!isCallOf(key, "espalier_sort_untyped"))
        return {key};
    const Expr& value = key.operands.front();
    const Expr isText = sql::isAbsent(numeralOf(value));
    return {when({isText}, value, sql::string("0")), inDecimalOrder(numberOf(value))};
}

/// group_concat() takes the rows as they come, so they must come by their rank.
void gatherInOrder(sql::Select& query)
{
    const auto gathers = [](const sql::Output& output) { return isCallOf(output.value, sql::gatherFunction); };
    const auto first = std::ranges::find_if(query.outputs, gathers);
    if (first == query.outputs.end() || query.from.size() != 1)
        return;
    sql::Select ranked{.from = query.from, .orderBy = {first->value.operands.back()}};
    for (sql::Output& output : query.outputs) {
        if (gathers(output))
            output.value = call("group_concat", {output.value.operands.front(), sql::string(between)});
    }
    sql::Select rest = query;
    rest.from.clear();
    for (const Expr& column : sql::freeColumns(sql::exists(std::move(rest)))) {
        if (column.alias == query.from.front().alias)
            ranked.outputs.push_back({column, column.text});
    }
    query.from = {sql::derived(std::move(ranked), query.from.front().alias)};
}

void respellQuery(sql::Select& query)
{
    Exprs keys;
    for (const Expr& key : query.orderBy)
        std::ranges::move(shellSortKeys(key), std::back_inserter(keys));
    query.orderBy = std::move(keys);
    gatherInOrder(query);
}

} // namespace

sql::Statement withShellFunctions(sql::Statement statement)
{
    sql::Rewriting{.ofExpression = respellCall, .ofQuery = respellQuery}.apply(statement);
    return statement;
}

std::set<std::string> privateFunctionsIn(sql::Statement statement)
{
    std::set<std::string> names;
    const auto note = [&](const Expr& expression) {
        if (expression.kind == Expr::Kind::Call && expression.text.starts_with(privatePrefix))
            names.insert(expression.text);
    };
    sql::Rewriting{.ofExpression = note}.apply(statement);
    return names;
}

} // namespace espalier::exchange
