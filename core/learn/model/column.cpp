#include "learn/model/column.h"

#include "base/decimal.h"
#include "base/text_tools.h"
#include "functions/catalogue.h"
#include "language/tokens.h"

namespace espalier::learn {
namespace {

OptionalText applyEntry(const functions::Function& function, std::vector<std::string_view> arguments)
{
    std::vector<std::string> numerals;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (function.parameterType(i) != functions::Type::Number || (i == 0 && function.parameters[0].isSequence))
            continue;
        const decimal::Numeral numeral = decimal::canonical(arguments[i]);
        if (!numeral)
            return std::nullopt;
        numerals.reserve(arguments.size()); // The views must stay valid.
        arguments[i] = numerals.emplace_back(*numeral);
    }
    return function.implementation(arguments);
}

/// With the text, the cost and the reads of a call, and no values yet.
Column callOf(std::string_view function, const Columns& arguments, double cost)
{
    Column result{.values = Values(arguments.front().values.size()), .cost = cost};
    std::vector<std::string> texts;
    texts.reserve(arguments.size());
    for (const Column& argument : arguments) {
        texts.push_back(argument.text);
        result.cost += argument.cost;
        std::ranges::copy(argument.reads, std::back_inserter(result.reads));
    }
    result.text = std::string(function) + '(' + joined(texts, ", ") + ')';
    return result;
}

Column strictCall(const functions::Function& function, const Columns& arguments, double cost)
{
    Column result = callOf(function.name, arguments, cost);
    for (std::size_t row = 0; row < result.values.size(); ++row) {
        std::vector<std::string_view> present;
        for (const Column& argument : arguments) {
            if (argument.values[row])
                present.emplace_back(*argument.values[row]);
        }
        if (present.size() == arguments.size())
            result.values[row] = applyEntry(function, std::move(present));
    }
    return result;
}

} // namespace

bool Column::isPresentIn(const RowNumbers& rows) const
{
    return std::ranges::all_of(rows, [this](std::size_t row) { return values[row].has_value(); });
}

bool Goal::isMetBy(const Column& column) const
{
    return std::ranges::all_of(rows, [&](std::size_t row) { return column.values[row] == values[row]; });
}

std::size_t Goal::distinctCount() const
{
    std::set<std::string_view> distinct;
    for (const std::size_t row : rows)
        distinct.insert(*values[row]);
    return distinct.size();
}

Column textConstant(const std::string& value, std::size_t rowCount)
{
    return {language::stringLiteral(value), Values(rowCount, value)};
}

Column numberConstant(const std::string& numeral, std::size_t rowCount)
{
    return {.text = numeral, .values = Values(rowCount, numeral), .form = Column::Form::Path};
}

OptionalText evaluate(std::string_view function, const std::vector<std::string_view>& arguments)
{
    return applyEntry(functions::entry(function), arguments);
}

Column call(std::string_view function, const Columns& arguments, double cost)
{
    return strictCall(functions::entry(function), arguments, cost);
}

Column operate(const Column& left, std::string_view sign, const Column& right, double cost)
{
    Column result = strictCall(*functions::findOperator(sign), {left, right}, cost);
    result.text = left.asOperand() + ' ' + std::string(sign) + ' ' + right.asOperand();
    result.form = Column::Form::Operation;
    return result;
}

Column coalesce(const Column& preferred, const Column& fallback)
{
    constexpr std::string_view opening = "coalesce(";
    Column result = callOf("coalesce", {preferred, fallback}, 1);
    if (fallback.form == Column::Form::Term && fallback.text.starts_with(opening))
        result.text = std::string(opening) + preferred.text + ", " + fallback.text.substr(opening.size());
    for (std::size_t row = 0; row < result.values.size(); ++row)
        result.values[row] = preferred.values[row] ? preferred.values[row] : fallback.values[row];
    return result;
}

Column choose(const Column& condition, const Column& then, const Column& otherwise)
{
    Column result = callOf("if", {condition, then, otherwise}, 1);
    std::rotate(result.reads.begin(), result.reads.begin() + std::ssize(condition.reads), result.reads.end());
    for (std::size_t row = 0; row < result.values.size(); ++row)
        result.values[row] = (condition.holdsIn(row) ? then : otherwise).values[row];
    return result;
}

} // namespace espalier::learn
