#include "query/tables/sql_terms.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "exchange/sql/functions.h"
#include "query/tables/shell_functions.h"
#include "relational/join_planner.h"

#include <algorithm>
#include <unordered_set>

namespace espalier::query {
namespace {

sql::Expr withKeyword(std::string keyword, sql::Expr operand)
{
    return {.kind = sql::Expr::Kind::Prefix, .text = std::move(keyword), .operands = {std::move(operand)}};
}

/// Sorts before every character of XML.
constexpr char entrySeparator = 1;
constexpr char entryEnd = 2;
/// This gives every place in a document the same number of digits.
constexpr std::int64_t padding = 2'000'000'000'000;

/// Each entry has its place, the key by which it repeats another, and its text. group_concat() puts commas between.
std::string joinedEntries(std::string_view list, std::string_view separator)
{
    std::vector<std::string_view> entries;
    for (std::size_t at = 0; at < list.size(); at += entries.back().size() + 2)
        entries.push_back(list.substr(at, list.find(entryEnd, at) - at));
    std::ranges::sort(entries);
    std::unordered_set<std::string_view> keys;
    std::string all;
    for (const std::string_view entry : entries) {
        const std::size_t key = entry.find(entrySeparator) + 1;
        const std::size_t text = entry.rfind(entrySeparator) + 1;
        if (key == text || keys.insert(entry.substr(key, text - key)).second)
            all.append(entry.data() == entries.front().data() ? "" : separator).append(entry.substr(text));
    }
    return all;
}

/// The list is "node:number,node:number,…", as group_concat() makes it.
std::string totalOf(std::string_view list, bool isAverage)
{
    std::string sum = "0";
    const std::vector<std::string_view> terms = split(list, ',');
    for (const std::string_view term : terms)
        sum = *decimal::add(sum, term.substr(term.find(':') + 1));
    return isAverage ? *decimal::divide(sum, std::to_string(terms.size())) : sum;
}

std::string withoutRepeatedTokens(std::string_view list)
{
    std::string tokens;
    std::unordered_set<std::string_view> seen;
    for (const std::string_view token : splitTokens(list)) {
        if (seen.insert(token).second)
            tokens.append(token) += ' ';
    }
    return tokens;
}

bool isForShell(const SqlFacts& facts)
{
    return facts.client == SqlClient::Shell;
}

/// With `readsThem`, what takes the operands reads them as its type itself, so no conversion to that is written.
sql::Exprs sqlOperandsOf(const Term& term, const SqlFacts& facts, bool readsThem = false)
{
    sql::Exprs all;
    for (const Term& each : term.operands) {
        const bool isSpared = readsThem && each.kind == Term::Kind::Conversion && each.type == Type::Number;
        all.push_back(toSql(isSpared ? each.operands.front() : each, facts));
    }
    return all;
}

/// A row in which all the operand's columns are NULL does not count, whatever the operand makes of it.
sql::Expr whereCounted(const Term& aggregate, sql::Expr value, const SqlFacts& facts)
{
    if (aggregate.operands.size() == 1 || !aggregate.operands.front().neededColumns().empty())
        return value;
    sql::Exprs nodes;
    std::ranges::transform(std::span(aggregate.operands).subspan(1), std::back_inserter(nodes), facts);
    return sql::when({sql::isPresent(sql::coalesce(nodes))}, std::move(value));
}

/// One text that sorts as the term does, which in the shell is none for a number.
sql::Expr sortKeyOf(const Term& term, const SqlFacts& facts)
{
    return sortKeysOf(term, facts).front();
}

bool isNumeric(const Term& term)
{
    return !term.reading && (term.type == Type::Number || term.type == Type::Double);
}

/// A pick without the step that makes its numerals plain, which changes no order.
Term ofNumeralsAsSpelt(Term pick)
{
    const Term operand = pick.operands.front();
    if (operand.kind == Term::Kind::Coalesce && operand.operands.size() == 2 &&
        operand.operands.front() == readAs(Type::Number, operand.operands.back()))
        pick.operands.front() = operand.operands.back();
    return pick;
}

/// Picks among entries that hold the sort key, the place in document order, and the value as it is spelt.
sql::Expr pickedInSql(const Term& term, const SqlFacts& facts)
{
    const Term& operand = term.operands.front();
    if (isForShell(facts) && term.text != "first" && isNumeric(term))
        return shell::numericExtreme(term.text, term.type,
                                     whereCounted(term, toSql(readAs(term.type, operand), facts), facts));
    if (isForShell(facts) && term.text != "first" && !term.reading && term.type == Type::Untyped) {
        const Term pick = ofNumeralsAsSpelt(term);
        return shell::untypedExtreme(pick.text, whereCounted(pick, toSql(pick.operands.front(), facts), facts));
    }
    const bool isMax = term.text == "max";
    const sql::Expr place =
        term.operands.size() == 2 ? facts(term.operands[1]) : sql::column(rowsAlias, sql::keyColumn);
    const sql::Expr end = sql::call("char", {sql::integer(entryEnd)});
    sql::Exprs entry{sql::infix(isMax ? "-" : "+", {sql::integer(padding), place}), end, toSql(operand, facts)};
    if (term.text != "first") {
        // One chain, as SQLite's parser has room for only so many levels.
        const sql::Expr key = sortKeyOf(operand, facts);
        sql::Exprs start = key.kind == sql::Expr::Kind::Infix && key.text == "||" ? key.operands : sql::Exprs{key};
        start.push_back(sql::call("char", {sql::integer(entrySeparator)}));
        entry.insert(entry.begin(), start.begin(), start.end());
    }
    const sql::Expr picked = sql::call(isMax ? "max" : "min", {whereCounted(term, sql::infix("||", entry), facts)});
    return sql::call("substr", {picked, sql::plus(sql::call("instr", {picked, end}), 1)});
}

sql::Expr joinedInSql(const Term& term, const SqlFacts& facts)
{
    const Term& operand = term.operands.front();
    const sql::Expr separator = sql::call("char", {sql::integer(entrySeparator)});
    sql::Exprs place;
    for (const Term& node : std::span(term.operands).subspan(1))
        place.push_back(sql::plus(sql::coalesce({facts(node), sql::integer(0)}), padding));
    const sql::Expr value = operand.hasMarks() ? asSpelt(toSql(operand, facts)) : toSql(operand, facts);
    if (isForShell(facts)) {
        const sql::Expr own = sql::infix("||", place);
        return shell::joinedTexts(own, term.isDistinct ? toSql(groupingKeyOf(operand), facts) : own,
                                  whereCounted(term, value, facts), term.separator);
    }
    sql::Exprs entry = std::move(place);
    if (term.isDistinct)
        entry.insert(entry.end(), {separator, toSql(groupingKeyOf(operand), facts)});
    entry.insert(entry.end(), {separator, value, sql::call("char", {sql::integer(entryEnd)})});
    const sql::Expr entries = withKeyword("DISTINCT", whereCounted(term, sql::infix("||", entry), facts));
    return sql::call("espalier_joined", {sql::call("group_concat", {entries}), sql::string(term.separator)});
}

sql::Select rowsOfSubquery(const Term& term, const SqlFacts& facts)
{
    sql::Select rows{.from = {sql::table(subqueryTable(term.subquery))}};
    for (const Term& condition : std::span(term.operands).subspan(1))
        rows.where.push_back(toSql(condition, facts));
    return rows;
}

sql::Expr firstInSubquery(const Term& term, const SqlFacts& facts)
{
    sql::Select rows = rowsOfSubquery(term, facts);
    rows.outputs = {{toSql(term.operands.front(), facts)}};
    rows.orderBy = {rows.from.front()[sql::keyColumn]};
    rows.limit = 1;
    return sql::subquery(std::move(rows));
}

sql::Expr hasRowInSql(const Term& term, const SqlFacts& facts)
{
    sql::Select rows = rowsOfSubquery(term, facts);
    if (term.aggregates().empty())
        return sql::exists(std::move(rows));
    // SQLite takes no outer aggregate in a subquery. One can only be the value that `in` looks for.
    const sql::Exprs sides = rows.where.front().operands;
    rows.where.erase(rows.where.begin());
    rows.outputs = {{sides.front()}};
    return sql::coalesce({sql::isIn(sides.back(), std::move(rows)), sql::integer(0)});
}

sql::Expr presenceInSql(const Term& term, const SqlFacts& facts)
{
    const Term& value = term.operands.front();
    if (term.testsForRow())
        return term.isNegated ? sql::negation(hasRowInSql(value, facts)) : hasRowInSql(value, facts);
    return (term.isNegated ? sql::isAbsent : sql::isPresent)(toSql(value, facts));
}

/// A count is an integer here.
sql::Expr totalInSql(const Term& term, const SqlFacts& facts)
{
    const Term& operand = term.operands.front();
    sql::Exprs parts;
    for (const Term& node : std::span(term.operands).subspan(1))
        parts.insert(parts.end(), {sql::coalesce({facts(node), sql::integer(0)}), sql::string(" ")});
    parts.pop_back();
    const sql::Expr identity = parts.size() == 1 ? facts(term.operands[1]) : sql::infix("||", std::move(parts));
    const sql::Expr value = toSql(operand, facts);
    const auto over = [&](std::string function, const sql::Expr& byNode) {
        return sql::call(std::move(function),
                         {withKeyword("DISTINCT", whereCounted(term, term.isDistinct ? value : byNode, facts))});
    };
    const sql::Expr entry = sql::infix("||", {identity, sql::string(":"), value});
    if (term.text == "sum" && isForShell(facts))
        return shell::sumOf(over("json_group_array", entry));
    if (term.text != "count")
        return sql::call("espalier_" + term.text, {over("group_concat", entry)});
    return over("count", operand.kind == Term::Kind::Literal ? identity : sql::when({sql::isPresent(value)}, identity));
}

bool isCount(const Term& term)
{
    return term.kind == Term::Kind::Aggregate && term.text == "count";
}

sql::Expr compareInSql(const Term& term, const SqlFacts& facts)
{
    if (term.text == "=" || term.text == "!=")
        return sql::infix(term.text == "=" ? "=" : "<>", sqlOperandsOf(term, facts));
    // Untyped values go by code points unless both are numerals.
    const bool hasWord = term.type == Type::Untyped && std::ranges::any_of(term.operands, [](const Term& side) {
                             return side.kind == Term::Kind::Literal && !decimal::canonical(side.text);
                         });
    const Type type = hasWord ? Type::String : term.type;
    const bool isNative = isForShell(facts) && shell::canOrder(type);
    const sql::Exprs sides = sqlOperandsOf(term, facts, !isNative);
    return (isNative ? shell::isInOrder : exchange::isInOrder)(type, sides[0], term.text, sides[1]);
}

sql::Expr conversionInSql(const Term& term, const SqlFacts& facts)
{
    const Term& operand = term.operands.front();
    sql::Expr value = toSql(operand, facts);
    const auto native = isForShell(facts) ? shell::canonicalOf(operand.type, term.type, value) : std::nullopt;
    return native ? *native : exchange::canonicalOf(term.type, std::move(value));
}

sql::Expr callInSql(const Term& term, const SqlFacts& facts)
{
    const functions::Function& function = *term.function;
    sql::Exprs arguments = sqlOperandsOf(term, facts, !function.sign.empty() && !isForShell(facts));
    const auto native = isForShell(facts) ? shell::callOf(function, arguments) : std::nullopt;
    sql::Expr call = native ? *native : exchange::callOf(function, std::move(arguments));
    return term.isNegated ? sql::negation(std::move(call)) : call;
}

/// Those of the least or the greatest value in a group. In the shell, all of its values are as good as the first.
sql::Exprs sortKeysOfPick(const Term& term, const SqlFacts& facts)
{
    const std::string function = term.text == "max" ? "max" : "min";
    sql::Exprs keys = sortKeysOf(term.operands.front(), facts);
    for (sql::Expr& key : keys)
        key = shell::extremeKey(function, key,
                                [&](sql::Expr value) { return whereCounted(term, std::move(value), facts); });
    if (keys.size() > 1)
        keys.back() = shell::onlyForNumerals(keys.front(), keys.back());
    return keys;
}

} // namespace

void defineQueryFunctions(sql::Engine& database)
{
    const auto define = [&](const std::string& name, std::string (*function)(std::string_view)) {
        database.define("espalier_" + name, sql::Engine::Purity::Pure, [function](sql::Engine::Row arguments) {
            const auto* text = std::get_if<std::string_view>(&arguments.front());
            return text ? sql::Value(function(*text)) : sql::Value();
        });
    };
    exchange::defineLanguageFunctions(database);
    define("sum", [](std::string_view list) { return totalOf(list, false); });
    define("avg", [](std::string_view list) { return totalOf(list, true); });
    define("distinct", withoutRepeatedTokens);
    database.define("espalier_key", sql::Engine::Purity::Pure, [](sql::Engine::Row arguments) {
        const auto* text = std::get_if<std::string_view>(&arguments.front());
        return text ? sql::Value(MemberTypes{std::get<std::int64_t>(arguments.back())}.keyOf(*text)) : sql::Value();
    });
    database.define("espalier_joined", sql::Engine::Purity::Pure, [](sql::Engine::Row arguments) {
        const auto* list = std::get_if<std::string_view>(&arguments.front());
        return list ? sql::Value(joinedEntries(*list, std::get<std::string_view>(arguments.back()))) : sql::Value();
    });
}

sql::Source tokensIn(const Term& list, const SqlFacts& facts, std::string alias)
{
    if (isForShell(facts))
        return shell::tokensOf(toSql(list, facts), std::move(alias));
    return exchange::tokensOf(sql::call("espalier_distinct", {toSql(list, facts)}), std::move(alias));
}

sql::Expr asSpelt(sql::Expr value)
{
    return exchange::callOf(functions::entry("as-spelt"), {std::move(value)});
}

sql::Exprs sortKeysOf(const Term& term, const SqlFacts& facts)
{
    if (term.picks() && (term.text != "first" || isForShell(facts)))
        return sortKeysOfPick(term.type == Type::Untyped ? ofNumeralsAsSpelt(term) : term, facts);
    if (isCount(term))
        return {totalInSql(term, facts)};
    if (term.reading)
        return {toSql(groupingKeyOf(term), facts)};
    // Names go by their spelling.
    const Type type = term.type == Type::QName && !term.hasMarks() ? Type::Token : term.type;
    if (isForShell(facts) && shell::canOrder(type))
        return shell::sortKeysOf(type, toSql(readAs(type, term), facts));
    return {exchange::sortKeyOf(type, toSql(term, facts))};
}

sql::Expr toSql(const Term& term, const SqlFacts& facts)
{
    using Kind = Term::Kind;
    const auto operands = [&] { return sqlOperandsOf(term, facts); };
    switch (term.kind) {
    case Kind::Null: return sql::null();
    case Kind::Literal: return sql::string(isForShell(facts) ? shell::literalOf(term.type, term.text) : term.text);
    case Kind::Order: return facts(factOf(Kind::Identity, term.column));
    case Kind::Case: return {.kind = sql::Expr::Kind::Case, .operands = operands()};
    case Kind::Coalesce: return sql::coalesce(operands());
    case Kind::Conversion: return conversionInSql(term, facts);
    case Kind::Key: return sql::call("espalier_key", {operands().front(), sql::integer(term.keyedAs.code)});
    case Kind::Call:
    case Kind::Test: return callInSql(term, facts);
    case Kind::Cell: return sql::column(subqueryTable(term.subquery), valueColumn(term.cell));
    case Kind::Subquery: return firstInSubquery(term, facts);
    case Kind::Aggregate:
        if (term.text == "string_agg")
            return joinedInSql(term, facts);
        if (term.picks())
            return term.type == Type::Node ? sortKeyOf(term, facts) : pickedInSql(term, facts);
        return isCount(term) ? sql::infix("||", {totalInSql(term, facts), sql::string("")}) : totalInSql(term, facts);
    case Kind::And: return sql::allOf(operands());
    case Kind::Or: return sql::anyOf(operands());
    case Kind::Compare: return compareInSql(term, facts);
    case Kind::Present: return presenceInSql(term, facts);
    case Kind::HasToken:
        return (isForShell(facts) ? shell::hasToken : exchange::hasToken)(operands().front(), operands().back());
    default: return facts(term);
    }
}

} // namespace espalier::query
