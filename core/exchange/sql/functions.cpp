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

Value asJson(const std::vector<std::string_view>& strings)
{
    std::string array = "[";
    for (const std::string_view each : strings) {
        array += array.size() > 1 ? ",\"" : "\"";
        for (const char c : each) {
            const std::size_t escape = std::string_view("\"\\\n\r\t").find(c);
            array.append(escape == std::string_view::npos ? "" : "\\") +=
                escape == std::string_view::npos ? c : "\"\\nrt"[escape];
        }
        array += '"';
    }
    return array + ']';
}

Value nodesAsJson(Arguments arguments)
{
    std::string array = '[' + std::string(arguments[0]) + ']';
    std::ranges::replace(array, functions::memberSeparator, ',');
    return array;
}

/// With `takesSequence`, the first argument may be one node.
void define(sql::Engine& database, const std::string& name, const std::function<Value(Arguments)>& function,
            bool takesSequence = false)
{
    database.define(
        name, sql::Engine::Purity::Pure,
        [function, takesSequence, texts = std::vector<std::string_view>(),
         numeral = std::string()](sql::Engine::Row arguments) mutable {
            texts.clear();
            for (const sql::ValueView& argument : arguments) {
                const auto* node = takesSequence && texts.empty() ? std::get_if<std::int64_t>(&argument) : nullptr;
                if (!node && !std::holds_alternative<std::string_view>(argument))
                    return Value();
                texts.push_back(node ? numeral = std::to_string(*node) : std::get<std::string_view>(argument));
            }
            return function(texts);
        });
}

OptionalText watched(OptionalText result, const std::function<void()>& onFailure)
{
    if (!result && onFailure)
        onFailure();
    return result;
}

void defineEntry(sql::Engine& database, const functions::Function& function, const std::function<void()>& onFailure)
{
    const bool takesSequence = !function.parameters.empty() && function.parameters.front().isSequence;
    // These two have no result where there is no such member, and that is no failure.
    const auto compute = [&function,
                          onFailure = function.name == "member" || function.name == "tokenize" ? nullptr : onFailure](
                             Arguments arguments) { return watched(function.implementation(arguments), onFailure); };
    define(
        database, sqlName(function.name),
        [&function, compute](Arguments arguments) {
            OptionalText result = compute(arguments);
            return result && function.result == functions::Type::Boolean ? truth(result == "true")
                                                                         : valueOf(std::move(result));
        },
        takesSequence);
    if (function.yield == functions::Function::Yield::Member) {
        define(
            database, sqlName(function.name, "-node"),
            [compute](Arguments arguments) {
                const OptionalText node = compute(arguments);
                return node ? Value(std::int64_t{std::stoll(*node)}) : Value();
            },
            true);
    }
}

void defineComparisons(sql::Engine& database, const functions::ValueSpace& space,
                       const std::function<void()>& onFailure)
{
    if (space.canonical) {
        database.define(
            sqlName("as-", space.name), sql::Engine::Purity::Pure, [&space, onFailure](sql::Engine::Row arguments) {
                const auto* text = std::get_if<std::string_view>(&arguments.front());
                return text ? valueOf(watched(space.canonical(*text), onFailure)) : sql::owned(arguments.front());
            });
    }
    if (!space.sortKey)
        return;
    define(database, sqlName("sort-", space.name), [&space](Arguments a) { return valueOf(space.sortKey(a[0])); });
    define(database, sqlName("compare-", space.name), [&space, onFailure](Arguments a) {
        const std::optional<int> order = functions::compare(space.type, a[0], a[1]);
        if (!order && onFailure)
            onFailure();
        return order ? Value(std::int64_t{*order}) : Value();
    });
}

} // namespace

void defineLanguageFunctions(sql::Engine& database, const std::function<void()>& onFailure)
{
    for (const functions::Function& function : functions::catalogue()) {
        if (function.implementation)
            defineEntry(database, function, onFailure);
    }
    for (const functions::ValueSpace& space : functions::valueSpaces())
        defineComparisons(database, space, onFailure);
    define(database, "espalier_tokens", [](Arguments a) { return asJson(splitTokens(a[0])); });
    define(database, "espalier_members", [](Arguments a) { return asJson(split(a[0], functions::memberSeparator)); });
    define(database, "espalier_nodes", nodesAsJson, true);
    define(database, "espalier_has",
           [](Arguments a) { return truth(std::ranges::count(splitTokens(a[0]), a[1]) > 0); });
}

void defineParameters(sql::Engine& database, Parameters values)
{
    define(database, "espalier_parameter", [values = std::move(values)](Arguments a) {
        const auto found = values.find(a[0]);
        return found == values.end() ? Value() : Value(found->second);
    });
}

sql::Expr parameterCalled(std::string name)
{
    return sql::call("espalier_parameter", {sql::string(std::move(name))});
}

sql::Expr callOf(const functions::Function& function, sql::Exprs arguments, bool givesNode)
{
    if (function.name == "concat")
        return sql::infix("||", std::move(arguments));
    if (function.readsClock)
        arguments = {parameterCalled({})};
    sql::Expr result = sql::call(sqlName(function.name, givesNode ? "-node" : ""), arguments);
    if (function.ofNothing.empty())
        return result;
    const sql::Expr ofNothing = function.result == functions::Type::Boolean
                                    ? sql::integer(function.ofNothing == "true" ? 1 : 0)
                                    : sql::string(std::string(function.ofNothing));
    return sql::when({sql::isAbsent(arguments.front())}, ofNothing, std::move(result));
}

sql::Expr inventedFor(sql::Exprs arguments)
{
    // No name of a function is empty, so the null of a group is no other.
    return sql::callInGroups("espalier_new", std::move(arguments), sql::string(""));
}

sql::Source membersOf(sql::Expr sequence, bool areNodes, std::string alias)
{
    return sql::each(sql::call(areNodes ? "espalier_nodes" : "espalier_members", {std::move(sequence)}),
                     std::move(alias));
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
