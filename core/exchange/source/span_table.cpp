#include "exchange/source/span_table.h"

#include "exchange/sql/functions.h"
#include "relational/rewriting.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using functions::Type;

constexpr std::string_view spanTableEnding = "$spans";

bool isUpper(const SpanBound& bound)
{
    return bound.sign.starts_with('<');
}

/// Untyped values have no one order: two numerals compare as numbers, and all others as text. So their table has each
/// node once for either order. In that of numbers, a text is as far out as lets it pass.
sql::Expr numberKeyOr(const sql::Expr& value, bool isLowest)
{
    return sql::coalesce({sortKeyOf(Type::Number, value), sql::string(isLowest ? "" : "~")});
}

/// `reach` is the highest key up to a row, so no row before the first that reaches a value can span it.
sql::Select spansIn(const SpanRequest& request, bool isByNumber)
{
    const auto extreme = [&](bool isLow) {
        const auto bound = std::ranges::find(request.bounds, isLow, isUpper);
        const sql::Expr& key = (bound == request.bounds.end() ? request.bounds.front() : *bound).key;
        const sql::Expr sorted = request.type != Type::Untyped ? sortKeyOf(request.type, key)
                                 : isByNumber                  ? numberKeyOr(key, isLow)
                                                               : key;
        return sql::Output{sql::call(isLow ? "min" : "max", {sorted}), isLow ? "low" : "high", sql::ColumnType::Text};
    };
    sql::Select byNode = request.rows;
    byNode.outputs = {extreme(true), extreme(false), {request.node, "target", sql::ColumnType::Id}};
    byNode.groupBy = {request.node};
    byNode.outputs.push_back(
        {request.equality ? request.equality->key : sql::string(""), "value", sql::ColumnType::Text});
    if (request.equality)
        byNode.groupBy.push_back(request.equality->key);
    const sql::Source span = sql::derived(std::move(byNode), "span");
    return {.outputs = {{sql::integer(isByNumber ? 1 : 0), "by_number", sql::ColumnType::Id},
                        {span["value"], "value", sql::ColumnType::Text},
                        {span["low"], "low", sql::ColumnType::Text},
                        {span["high"], "high", sql::ColumnType::Text},
                        {sql::runningMax(span["high"], span["low"], span["value"]), "reach", sql::ColumnType::Text},
                        {span["target"], "target", sql::ColumnType::Id}},
            .from = {span}};
}

} // namespace

sql::Source joinSpans(const SpanRequest& request, sql::Select& join, Procedure& preparation, sql::NamePool& aliases)
{
    const std::string name = request.stem + std::string(spanTableEnding);
    preparation.materialise(name, spansIn(request, false));
    sql::Exprs hasNumeral;
    if (request.type == Type::Untyped) {
        preparation.insert(name, spansIn(request, true));
        for (const SpanBound& bound : request.bounds)
            hasNumeral.push_back(sql::isPresent(sortKeyOf(Type::Number, bound.value)));
        hasNumeral = {sql::anyOf(std::move(hasNumeral))};
    }
    const sql::Expr order =
        hasNumeral.empty() ? sql::integer(0) : sql::when(hasNumeral, sql::integer(1), sql::integer(0));

    sql::Source spans = sql::table(name, aliases.take("spans"));
    join.from.push_back(spans);
    const auto isInPart = [&](const sql::Source& table) {
        sql::Exprs conditions{sql::equal(table["by_number"], order)};
        if (request.equality)
            conditions.push_back(sql::equal(table["value"], request.equality->value));
        return conditions;
    };
    std::ranges::move(isInPart(spans), std::back_inserter(join.where));
    sql::Expr firstLow = sql::string("");
    for (const SpanBound& bound : request.bounds) {
        const sql::Expr value = hasNumeral.empty()
                                    ? sortKeyOf(request.type, bound.value)
                                    : sql::when(hasNumeral, numberKeyOr(bound.value, !isUpper(bound)), bound.value);
        // Spelt backwards, the comparison of the high key asks for no index.
        join.where.push_back(isUpper(bound) ? sql::infix(bound.sign, {spans["low"], value})
                                            : sql::infix('<' + bound.sign.substr(1), {value, spans["high"]}));
        if (isUpper(bound))
            continue;
        const sql::Source first = sql::table(name, aliases.take("first"));
        sql::Select reaching{.outputs = {{first["low"]}},
                             .from = {first},
                             .where = isInPart(first),
                             .orderBy = {first["reach"], first["low"]},
                             .limit = 1};
        reaching.where.push_back(sql::infix(bound.sign, {first["reach"], value}));
        firstLow = sql::subquery(std::move(reaching));
    }
    join.where.push_back(sql::infix(">=", {spans["low"], firstLow}));
    return spans;
}

bool isSpanTable(std::string_view name)
{
    return name.ends_with(spanTableEnding);
}

void leaveOutSpanTables(sql::Statement& statement)
{
    const auto leaveOut = [](sql::Select& query) {
        std::erase_if(query.from, [&](const sql::Source& source) {
            const auto readsIt = [&](const sql::Expr& condition) {
                return std::ranges::count(sql::freeColumns(condition), source.alias, &sql::Expr::alias) > 0;
            };
            return isSpanTable(source.table) && std::erase_if(query.where, readsIt) > 0;
        });
    };
    sql::Rewriting{.ofQuery = leaveOut}.apply(statement);
}

} // namespace espalier::exchange
