#include "exchange/sql/expression_compiler.h"

#include "base/decimal.h"

#include <algorithm>

namespace espalier::exchange {
namespace {

using language::Expression;
using language::ValueType;
using Kind = Expression::Kind;

bool isCall(const Expression& expression, std::string_view name)
{
    return expression.kind == Kind::Call && expression.text == name;
}

/// Whether SQL computes it as 0 or 1, where the language has text.
bool isPredicate(const Expression& expression)
{
    if (expression.kind == Kind::Call)
        return language::findFunction(expression.text)->result == ValueType::Boolean;
    return expression.kind == Kind::Operator && language::typeOf(expression, {}) == ValueType::Boolean;
}

} // namespace

std::size_t depthOf(const sql::Expr& expression)
{
    std::size_t deepest = 0;
    for (const sql::Expr& operand : expression.operands)
        deepest = std::max(deepest, depthOf(operand) + 1);
    return deepest;
}

sql::Expr ExpressionCompiler::kept(sql::Expr expression) const
{
    // One operation of the language adds at most three levels.
    return m_spill && depthOf(expression) + 3 > deepestExpression ? m_spill(std::move(expression)) : expression;
}

sql::Exprs ExpressionCompiler::values(const Expression& owner) const
{
    sql::Exprs all;
    for (const Expression& operand : owner.operands)
        all.push_back(value(operand));
    return all;
}

sql::Expr ExpressionCompiler::variable(const std::string& name) const
{
    if (const auto bound = m_bindings.find(name); bound != m_bindings.end())
        return bound->second;
    const auto let = std::ranges::find(m_lets, name, &language::Let::variable);
    return let == m_lets.end() ? sql::null() : value(let->value);
}

sql::Expr ExpressionCompiler::value(const Expression& expression) const
{
    if (isPredicate(expression)) {
        const sql::Expr holds = predicate(expression);
        // A function of a missing value is missing, but a comparison with one is false.
        const sql::Expr otherwise = expression.kind == Kind::Call
                                        ? sql::when({sql::negation(holds)}, sql::string("false"))
                                        : sql::string("false");
        return kept(sql::when({holds}, sql::string("true"), otherwise));
    }
    switch (expression.kind) {
    case Kind::Variable: return variable(expression.text);
    case Kind::String: return sql::string(expression.text);
    case Kind::Number: return sql::string(decimal::canonical(expression.text).value_or(expression.text));
    case Kind::Operator: return kept(arithmetic(expression));
    case Kind::Call: return kept(function(expression));
    case Kind::New: break;
    }
    sql::Exprs arguments = values(expression);
    arguments.insert(arguments.begin(), sql::string(expression.text));
    return kept(sql::call("espalier_new", std::move(arguments)));
}

sql::Expr ExpressionCompiler::function(const Expression& call) const
{
    if (call.text == "if")
        return sql::when({condition(call.operands[0])}, value(call.operands[1]), value(call.operands[2]));
    if (call.text == "concat")
        return sql::infix("||", values(call));
    if (call.text == "coalesce")
        return sql::coalesce(values(call));
    if (call.text == "missing")
        return sql::isAbsent(value(call.operands.front()));
    std::string name = "espalier_" + call.text;
    std::ranges::replace(name, '-', '_');
    return sql::call(name, values(call));
}

sql::Expr ExpressionCompiler::arithmetic(const Expression& operation) const
{
    sql::Exprs operands = values(operation);
    if (operands.size() == 1)
        operands.insert(operands.begin(), sql::string("0"));
    const std::string& sign = operation.text;
    return sql::call("espalier_" + (sign == "+"   ? "add"
                                    : sign == "-" ? "subtract"
                                    : sign == "*" ? "multiply"
                                                  : sign),
                     std::move(operands));
}

sql::Expr ExpressionCompiler::comparison(const Expression& operation) const
{
    const std::string sign = operation.text == "!=" ? "<>" : operation.text;
    const auto isNumber = [this](const Expression& operand) {
        return language::typeOf(operand, m_lets) == ValueType::Number;
    };
    sql::Exprs operands = values(operation);
    if (std::ranges::none_of(operation.operands, isNumber))
        return sql::infix(sign, std::move(operands));
    if (sign != "=" && sign != "<>")
        return sql::infix(sign, {sql::call("espalier_compare", std::move(operands)), sql::integer(0)});
    // Each number has one spelling, so an equality stays one that an index can serve.
    for (std::size_t i = 0; i < operands.size(); ++i) {
        if (!isNumber(operation.operands[i]))
            operands[i] = sql::call("espalier_number", {operands[i]});
    }
    return sql::infix(sign, std::move(operands));
}

sql::Expr ExpressionCompiler::predicate(const Expression& expression) const
{
    if (expression.kind == Kind::Call)
        return kept(function(expression));
    if (language::isComparison(expression))
        return kept(comparison(expression));
    sql::Exprs operands;
    for (const Expression& operand : expression.operands)
        operands.push_back(condition(operand));
    if (expression.text != "not")
        return kept(expression.text == "and" ? sql::allOf(std::move(operands)) : sql::anyOf(std::move(operands)));
    const bool isNeverNull = isCall(expression.operands.front(), "missing");
    return kept(sql::negation(isNeverNull ? operands.front() : sql::coalesce({operands.front(), sql::integer(0)})));
}

sql::Expr ExpressionCompiler::condition(const Expression& expression) const
{
    if (isPredicate(expression))
        return predicate(expression);
    // As in XPath, text counts as true unless it is empty, and a number unless it is 0.
    const ValueType type = language::typeOf(expression, m_lets);
    return sql::differ(value(expression), sql::string(type == ValueType::Boolean  ? "false"
                                                      : type == ValueType::Number ? "0"
                                                                                  : ""));
}

} // namespace espalier::exchange
