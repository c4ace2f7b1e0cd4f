#include "relational/sql.h"

#include <algorithm>

namespace espalier::sql {

using Kind = Expr::Kind;

Expr Source::operator[](std::string column) const
{
    return sql::column(alias, std::move(column));
}

Expr null()
{
    return {};
}

Expr integer(std::int64_t number)
{
    return {.kind = Kind::Integer, .number = number};
}

Expr string(std::string text)
{
    return {Kind::Text, std::move(text)};
}

Expr column(std::string alias, std::string name)
{
    return {Kind::Column, std::move(name), std::move(alias)};
}

Expr infix(std::string sign, Exprs operands)
{
    if (operands.size() == 1)
        return std::move(operands.front());
    return {.kind = Kind::Infix, .text = std::move(sign), .operands = std::move(operands)};
}

Expr call(std::string function, Exprs arguments)
{
    return {.kind = Kind::Call, .text = std::move(function), .operands = std::move(arguments)};
}

Expr equal(Expr a, Expr b)
{
    return infix("=", {std::move(a), std::move(b)});
}

Expr differ(Expr a, Expr b)
{
    return infix("<>", {std::move(a), std::move(b)});
}

Expr plus(Expr a, std::int64_t b)
{
    return b == 0 ? a : infix("+", {std::move(a), integer(b)});
}

Expr allOf(Exprs conditions)
{
    return conditions.empty() ? integer(1) : infix("AND", std::move(conditions));
}

Expr anyOf(Exprs conditions)
{
    return conditions.empty() ? integer(0) : infix("OR", std::move(conditions));
}

Expr negation(Expr condition)
{
    return {.kind = Kind::Prefix, .text = "NOT", .operands = {std::move(condition)}};
}

Expr isAbsent(Expr value)
{
    return {.kind = Kind::Postfix, .text = "IS NULL", .operands = {std::move(value)}};
}

Expr isPresent(Expr value)
{
    return {.kind = Kind::Postfix, .text = "IS NOT NULL", .operands = {std::move(value)}};
}

Expr callInGroups(const std::string& function, Exprs arguments, const Expr& lead)
{
    constexpr std::size_t mostArguments = 100;
    if (arguments.size() <= mostArguments)
        return call(function, std::move(arguments));
    Exprs groups;
    for (Expr& argument : arguments) {
        if (groups.empty() || groups.back().operands.size() == mostArguments)
            groups.push_back(call(function, {lead}));
        groups.back().operands.push_back(std::move(argument));
    }
    return callInGroups(function, std::move(groups), lead);
}

Expr coalesce(Exprs values)
{
    return values.size() == 1 ? std::move(values.front()) : callInGroups("coalesce", std::move(values), null());
}

Expr when(Exprs conditions, Expr value, Expr otherwise)
{
    std::erase(conditions, integer(1));
    if (otherwise.kind == Kind::Null)
        std::erase(conditions, isPresent(value));
    if (conditions.empty())
        return value;
    Expr choice{.kind = Kind::Case, .operands = {allOf(std::move(conditions)), std::move(value)}};
    if (otherwise.kind == Kind::Case)
        std::ranges::move(otherwise.operands, std::back_inserter(choice.operands));
    else if (otherwise.kind != Kind::Null)
        choice.operands.push_back(std::move(otherwise));
    return choice;
}

Expr switchOn(Expr subject, const std::vector<std::pair<Expr, Expr>>& results)
{
    if (results.empty())
        return null();
    Expr choice{.kind = Kind::Switch, .operands = {std::move(subject)}};
    for (const auto& [value, result] : results)
        choice.operands.insert(choice.operands.end(), {value, result});
    return choice;
}

Expr exists(Select query)
{
    return {.kind = Kind::Exists, .query = std::make_shared<const Select>(std::move(query))};
}

Expr subquery(Select query)
{
    return {.kind = Kind::Subquery, .query = std::make_shared<const Select>(std::move(query))};
}

Expr isIn(Expr value, Select query)
{
    return infix("IN", {std::move(value), subquery(std::move(query))});
}

Expr descending(Expr key)
{
    return {.kind = Kind::Postfix, .text = "DESC", .operands = {std::move(key)}};
}

Expr runningSum(Expr value, Expr order, std::optional<Expr> partition)
{
    Expr sum{.kind = Kind::Running, .text = "sum", .operands = {std::move(value), std::move(order)}};
    if (partition)
        sum.operands.push_back(std::move(*partition));
    return sum;
}

Expr runningMax(Expr value, Expr order, std::optional<Expr> partition)
{
    Expr greatest = runningSum(std::move(value), std::move(order), std::move(partition));
    greatest.text = "max";
    return greatest;
}

Expr rowNumber(Exprs order, const Exprs& partition)
{
    order.insert(order.begin(), partition.begin(), partition.end());
    return {.kind = Kind::RowNumber, .number = std::ssize(partition), .operands = std::move(order)};
}

Expr gathered(Expr value, Expr rank)
{
    return call(gatherFunction, {std::move(value), std::move(rank)});
}

Source table(std::string name, std::string alias)
{
    if (alias.empty())
        alias = name;
    return {std::move(name), std::move(alias)};
}

Source derived(Select query, std::string alias)
{
    return {.alias = std::move(alias), .query = std::make_shared<const Select>(std::move(query))};
}

Source each(Expr array, std::string alias)
{
    return {"json_each", std::move(alias), {std::move(array)}};
}

std::vector<std::string> columnNames(const CreateTable& table)
{
    std::vector<std::string> names;
    names.reserve(table.columns.size());
    for (const Column& column : table.columns)
        names.push_back(column.name);
    return names;
}

CreateTable tableFor(std::string name, const Select& rows)
{
    CreateTable definition{std::move(name)};
    for (const Output& output : rows.outputs)
        definition.columns.push_back({output.name, output.type});
    return definition;
}

Expr withColumns(const Expr& expression, const std::function<Expr(const Expr&)>& change)
{
    if (expression.kind == Kind::Column)
        return change(expression);
    Expr result{expression.kind, expression.text, expression.alias, expression.number};
    for (const Expr& operand : expression.operands)
        result.operands.push_back(withColumns(operand, change));
    if (const std::shared_ptr<const Select>& inner = expression.query) {
        result.query = std::make_shared<const Select>(withColumns(*inner, [&](const Expr& each) {
            return std::ranges::find(inner->from, each.alias, &Source::alias) == inner->from.end() ? change(each)
                                                                                                   : each;
        }));
    }
    return result;
}

Select withColumns(const Select& query, const std::function<Expr(const Expr&)>& change)
{
    Select result = query;
    std::vector<Exprs*> lists{&result.where, &result.groupBy, &result.having, &result.orderBy};
    for (Source& source : result.from)
        lists.insert(lists.end(), {&source.arguments, &source.on});
    for (Exprs* list : lists) {
        for (Expr& expression : *list)
            expression = withColumns(expression, change);
    }
    for (Output& output : result.outputs)
        output.value = withColumns(output.value, change);
    return result;
}

Exprs freeColumns(const Expr& expression)
{
    Exprs found;
    withColumns(expression, [&](const Expr& each) {
        if (std::ranges::find(found, each) == found.end())
            found.push_back(each);
        return each;
    });
    return found;
}

} // namespace espalier::sql
