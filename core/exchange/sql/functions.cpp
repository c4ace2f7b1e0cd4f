#include "exchange/sql/functions.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using functions::Arguments;
using functions::OptionalText;
using sql::Value;

std::string sqlName(std::string_view name, std::string_view type = {})
{
    std::string whole = "espalier_" + std::string(name) + std::string(type);
    std::ranges::replace(whole, '-', '_');
    return whole;
}

Value valueOf(OptionalText text)
{
    return text ? Value(std::move(*text)) : Value();
}

Value truth(bool holds)
{
    return std::int64_t{holds ? 1 : 0};
}

Value tokensAsJson(Arguments arguments)
{
    std::string array = "[";
    for (const std::string_view token : splitTokens(arguments[0])) {
        array += array.size() > 1 ? ",\"" : "\"";
        for (const char c : token)
            array.append(c == '"' || c == '\\' ? "\\" : "") += c;
        array += '"';
    }
    return array + ']';
}

void define(sql::Engine& database, const std::string& name, const std::function<Value(Arguments)>& function)
{
    database.define(name, sql::Engine::Purity::Pure,
                    [function, texts = std::vector<std::string_view>()](sql::Engine::Row arguments) mutable {
                        texts.clear();
                        for (const sql::ValueView& argument : arguments) {
                            if (!std::holds_alternative<std::string_view>(argument))
                                return Value();
                            texts.push_back(std::get<std::string_view>(argument));
                        }
                        return function(texts);
                    });
}

void defineComparisons(sql::Engine& database, const functions::ValueSpace& space)
{
    if (space.canonical) {
        database.define(sqlName("as-", space.name), sql::Engine::Purity::Pure, [&space](sql::Engine::Row arguments) {
            const auto* text = std::get_if<std::string_view>(&arguments.front());
            return text ? valueOf(space.canonical(*text)) : sql::owned(arguments.front());
        });
    }
    if (!space.sortKey)
        return;
    define(database, sqlName("sort-", space.name), [&space](Arguments a) { return valueOf(space.sortKey(a[0])); });
    define(database, sqlName("compare-", space.name), [&space](Arguments a) {
        const std::optional<int> order = functions::compare(space.type, a[0], a[1]);
        return order ? Value(std::int64_t{*order}) : Value();
    });
}

} // namespace

void defineLanguageFunctions(sql::Engine& database)
{
    for (const functions::Function& function : functions::catalogue()) {
        if (!function.implementation)
            continue;
        define(database, sqlName(function.name), [&function](Arguments arguments) {
            OptionalText result = function.implementation(arguments);
            return result && function.result == functions::Type::Boolean ? truth(result == "true")
                                                                         : valueOf(std::move(result));
        });
    }
    for (const functions::ValueSpace& space : functions::valueSpaces())
        defineComparisons(database, space);
    define(database, "espalier_tokens", tokensAsJson);
    define(database, "espalier_has",
           [](Arguments a) { return truth(std::ranges::count(splitTokens(a[0]), a[1]) > 0); });
}

sql::Expr callOf(const functions::Function& function, sql::Exprs arguments)
{
    return function.name == "concat" ? sql::infix("||", std::move(arguments))
                                     : sql::call(sqlName(function.name), std::move(arguments));
}

sql::Expr canonicalOf(functions::Type type, sql::Expr value)
{
    const functions::ValueSpace& space = functions::valueSpaceOf(type);
    return space.canonical ? sql::call(sqlName("as-", space.name), {std::move(value)}) : value;
}

sql::Expr sortKeyOf(functions::Type type, sql::Expr value)
{
    const functions::ValueSpace& space = functions::valueSpaceOf(type);
    return space.sortKey ? sql::call(sqlName("sort-", space.name), {std::move(value)}) : value;
}

sql::Expr isInOrder(functions::Type type, sql::Expr left, std::string sign, sql::Expr right)
{
    const functions::ValueSpace& space = functions::valueSpaceOf(type);
    sql::Exprs sides{std::move(left), std::move(right)};
    if (space.sortKey)
        sides = {sql::call(sqlName("compare-", space.name), std::move(sides)), sql::integer(0)};
    return sql::infix(std::move(sign), std::move(sides));
}

sql::Source tokensOf(sql::Expr value, std::string alias)
{
    return sql::each(sql::call("espalier_tokens", {std::move(value)}), std::move(alias));
}

sql::Expr hasToken(sql::Expr value, sql::Expr token)
{
    return sql::call("espalier_has", {std::move(value), std::move(token)});
}

} // namespace espalier::exchange
