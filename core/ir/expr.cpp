#include "ir/expr.h"

#include <algorithm>

namespace espalier::ir {
namespace {

Cardinality optionalIf(bool mayBeMissing)
{
    return mayBeMissing ? Cardinality::Optional : Cardinality::One;
}

bool anyMayBeMissing(std::span<const Expr> values)
{
    return std::ranges::any_of(values, &Expr::mayBeMissing);
}

bool isString(const Expr& value)
{
    return value.as<Expr::Constant>() && value.type == Type::Untyped;
}

bool isStringOutside(Type type, const Expr& value)
{
    return isString(value) && readAs(type, value).mayBeMissing();
}

/// Gives the call of `coalesce` or `if` what its alternatives have in common. A string takes the type of the others
/// if it is a value of it.
void passOn(Expr& choice, std::span<const Expr> alternatives)
{
    std::optional<Type> common;
    for (const Expr& each : alternatives) {
        if (!isString(each))
            common = functions::commonType(common.value_or(each.type), each.type);
    }
    choice.type = common.value_or(Type::Untyped);
    if (std::ranges::any_of(alternatives, [&](const Expr& each) { return isStringOutside(choice.type, each); }))
        choice.type = Type::Untyped;
    choice.mayBeNull = std::ranges::any_of(alternatives, &Expr::mayBeNull);
    choice.isCanonical = std::ranges::all_of(
        alternatives, [&](const Expr& each) { return each.isCanonical && each.type == choice.type; });
}

void settleStrictCall(Expr& result, const functions::Function& function)
{
    using Yield = functions::Function::Yield;
    const std::span<const Expr> operands = result.operands;
    result.cardinality =
        optionalIf(anyMayBeMissing(operands.subspan(function.ofNothing.empty() ? 0 : 1)) || result.mayFail());
    if (function.yield == Yield::Value)
        return;
    result.cardinality = function.yield == Yield::Member ? Cardinality::Optional : Cardinality::Many;
    if (function.parameters.front().isSequence) {
        result.type = operands.front().type;
        result.isCanonical = operands.front().isCanonical;
    } else if (function.name == "tokenize" && operands.size() == 1 && operands.front().type == Type::QName) {
        result.type = Type::QName;
    }
}

Expr connected(std::string_view sign, Exprs conditions, const char* ofNone)
{
    if (conditions.size() > 1)
        return call(*functions::findOperator(sign), std::move(conditions));
    return conditions.empty() ? constant(ofNone, Type::Boolean) : std::move(conditions.front());
}

} // namespace

bool Expr::calls(Evaluation evaluation) const
{
    return as<Call>() && as<Call>()->function->evaluation == evaluation;
}

bool Expr::calls(std::string_view function) const
{
    return as<Call>() && as<Call>()->function->name == function;
}

bool Expr::compares(std::string_view sign) const
{
    return as<Comparison>() && as<Comparison>()->sign == sign;
}

bool Expr::mayFail() const
{
    if (as<Conversion>())
        return functions::mayNotConvert(operands.front().type, type);
    if (const auto* table = as<Lookup>())
        return !table->fallback;
    if (!as<Call>())
        return false;
    const functions::Function& function = *as<Call>()->function;
    if (calls("only"))
        return true;
    if (!function.expects.empty())
        return !function.parameters.front().isSequence ||
               functions::mayNotConvert(operands.front().type, function.parameterType(0));
    if (!function.isPartial)
        return false;
    const auto* divisor = operands.back().as<Constant>();
    return !divisor || divisor->text == "0";
}

std::optional<VariableId> Expr::variable() const
{
    return as<Use>() ? std::optional(as<Use>()->variable) : std::nullopt;
}

std::vector<VariableId> Expr::variables() const
{
    if (const auto* use = as<Use>())
        return {use->variable};
    std::vector<VariableId> all;
    for (const Expr& operand : operands)
        std::ranges::copy_if(operand.variables(), std::back_inserter(all),
                             [&](VariableId each) { return std::ranges::count(all, each) == 0; });
    return all;
}

Expr constant(std::string text, Type type)
{
    return {.form = Expr::Constant{std::move(text)}, .type = type, .isCanonical = type != Type::Untyped};
}

Expr call(const functions::Function& function, Exprs arguments)
{
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (i == 0 && function.parameters.front().isSequence)
            continue;
        if (const Type wanted = function.parameterType(i); wanted == Type::Boolean)
            arguments[i] = truthOf(std::move(arguments[i]));
        else if (wanted != Type::Untyped)
            arguments[i] = readAs(wanted, std::move(arguments[i]));
    }
    Expr result{.form = Expr::Call{&function},
                .operands = std::move(arguments),
                .type = function.result,
                .isCanonical = function.result == Type::Number || function.result == Type::Boolean};
    const std::span<const Expr> operands = result.operands;
    if (function.evaluation == Evaluation::Strict) {
        settleStrictCall(result, function);
    } else if (function.evaluation == Evaluation::Coalesce) {
        passOn(result, operands);
        result.cardinality = optionalIf(std::ranges::all_of(operands, &Expr::mayBeMissing));
    } else if (function.evaluation == Evaluation::If) {
        passOn(result, operands.subspan(1));
        result.cardinality = optionalIf(anyMayBeMissing(operands.subspan(1)));
    }
    if (function.evaluation != Evaluation::Strict && function.evaluation != Evaluation::Missing &&
        std::ranges::any_of(operands, &Expr::isSequence))
        result.cardinality = Cardinality::Many;
    return result;
}

Expr call(std::string_view entry, Exprs arguments)
{
    return call(functions::entry(entry), std::move(arguments));
}

Expr comparison(std::string sign, Expr left, Expr right)
{
    Type type = functions::comparisonType(left.type, right.type);
    // A string such as "" that is no value of the type differs from each that is.
    if ((sign == "=" || sign == "!=") && (isStringOutside(type, left) || isStringOutside(type, right)))
        type = Type::String;
    return {.form = Expr::Comparison{std::move(sign), type},
            .operands = {readAs(type, std::move(left)), readAs(type, std::move(right))},
            .type = Type::Boolean,
            .isCanonical = true};
}

Expr invention(std::string function, Exprs arguments)
{
    const Cardinality cardinality = optionalIf(anyMayBeMissing(arguments));
    return {.form = Expr::Invention{std::move(function)},
            .operands = std::move(arguments),
            .cardinality = cardinality,
            .mayBeNull = true};
}

Expr lookup(const Expr::Lookup& table, Expr key)
{
    Expr::Lookup typed = table;
    if (const auto canonical = functions::valueSpaceOf(key.type).canonical) {
        auto entries = std::make_shared<std::vector<std::pair<std::string, std::string>>>();
        for (const auto& [written, value] : *table.entries)
            entries->emplace_back(canonical(written).value_or(written), value);
        typed.entries = std::move(entries);
    }
    const Type type = key.type;
    Expr result{.form = std::move(typed), .operands = {readAs(type, std::move(key))}};
    result.cardinality = optionalIf(anyMayBeMissing(result.operands) || result.mayFail());
    return result;
}

Expr theOnly(Expr sequence)
{
    if (!sequence.isSequence())
        return sequence;
    const language::Range range = sequence.range;
    Expr member = call("only", {std::move(sequence)});
    member.range = range;
    return member;
}

Expr readAs(Type type, Expr value)
{
    const auto canonical = functions::valueSpaceOf(type).canonical;
    if (!canonical || (value.isCanonical && value.type == type))
        return value;
    Expr result{.form = Expr::Conversion{},
                .type = type,
                .mayBeNull = value.mayBeNull,
                .isCanonical = true,
                .range = value.range};
    const auto* given = value.as<Expr::Constant>();
    if (const functions::OptionalText spelling = given ? canonical(given->text) : std::nullopt) {
        result.form = Expr::Constant{*spelling};
        return result;
    }
    result.operands.push_back(std::move(value));
    result.cardinality = optionalIf(anyMayBeMissing(result.operands) || result.mayFail() || type == Type::Double);
    return result;
}

Expr truthOf(Expr value)
{
    if (value.type == Type::Boolean)
        return readAs(Type::Boolean, std::move(value));
    const language::Range range = value.range;
    const bool isNumeric = value.type == Type::Number || value.type == Type::Double;
    // A date compared with "" would be read as one.
    Expr result = isNumeric                ? comparison("!=", std::move(value), constant("0", Type::Number))
                  : value.type > Type::Hex ? isPresent(std::move(value))
                                           : comparison("!=", std::move(value), constant(""));
    result.range = range;
    return result;
}

Expr isMissing(Expr value)
{
    return call(*functions::findFunction("missing"), {std::move(value)});
}

Expr isPresent(Expr value)
{
    return negation(isMissing(std::move(value)));
}

Expr negation(Expr condition)
{
    return call(*functions::findOperator("not"), {std::move(condition)});
}

Expr allOf(Exprs conditions)
{
    return connected("and", std::move(conditions), "true");
}

Expr anyOf(Exprs conditions)
{
    return connected("or", std::move(conditions), "false");
}

} // namespace espalier::ir
