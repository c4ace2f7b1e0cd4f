#include "exchange/sql/expression_compiler.h"

#include "exchange/sql/functions.h"

namespace espalier::exchange {
namespace {

using ir::Evaluation;

/// Whether SQL computes it as 0 or 1, where the language has text.
bool isPredicate(const ir::Expr& expression)
{
    const auto* call = expression.as<ir::Expr::Call>();
    return expression.as<ir::Expr::Comparison>() || (call && call->function->result == ir::Type::Boolean);
}

/// Counts down the nodes of an expression with the scope's lets written out, and stops at 0. It binds all others.
void spend(const ir::Expr& expression, const ir::Rule& rule, const ir::Scope& scope, Bindings& columns, int& budget)
{
    if (--budget <= 0)
        return;
    if (const std::optional<ir::VariableId> id = expression.variable(); id && std::ranges::count(scope.lets, *id) > 0)
        spend(*rule.variables[*id].definition, rule, scope, columns, budget);
    else if (id)
        columns[*id] = sql::null();
    for (const ir::Expr& operand : expression.operands)
        spend(operand, rule, scope, columns, budget);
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

sql::Expr ExpressionCompiler::variable(ir::VariableId id) const
{
    if (const auto bound = m_bindings.find(id); bound != m_bindings.end())
        return bound->second;
    const std::optional<ir::Expr>& definition = m_rule.variables[id].definition;
    return definition ? value(*definition) : sql::null();
}

sql::Expr ExpressionCompiler::value(const ir::Expr& expression) const
{
    using Expr = ir::Expr;
    if (m_read && (expression.variable() || expression.as<Expr::Members>()))
        return m_read(expression);
    if (isPredicate(expression)) {
        const sql::Expr holds = condition(expression);
        const sql::Exprs fails = expression.mayBeMissing() ? sql::Exprs{sql::negation(holds)} : sql::Exprs();
        return kept(sql::when({holds}, sql::string("true"), sql::when(fails, sql::string("false"))));
    }
    return kept(std::visit(
        ir::Overloaded{
            [](const Expr::Constant& constant) { return sql::string(constant.text); },
            [&](const Expr::Use& use) { return variable(use.variable); },
            [&](const Expr::Call& called) { return call(*called.function, expression); },
            [](const Expr::Parameter& parameter) { return parameterCalled(parameter.name); },
            [&](const Expr::Lookup& table) { return lookUp(table, expression.operands.front()); },
            [](const Expr::Members&) -> sql::Expr { throw std::logic_error("a join cannot gather"); },
            [&](const Expr::Comparison&) { return condition(expression); },
            [&](const Expr::Conversion&) { return canonicalOf(expression.type, value(expression.operands.front())); },
            [&](const Expr::Invention& invention) {
                sql::Exprs arguments{sql::string(invention.function)};
                for (const Expr& operand : expression.operands)
                    arguments.push_back(value(operand));
                return inventedFor(std::move(arguments));
            }},
        expression.form));
}

sql::Expr ExpressionCompiler::condition(const ir::Expr& expression) const
{
    if (const auto* constant = expression.as<ir::Expr::Constant>())
        return sql::integer(constant->text == "true" ? 1 : 0);
    if (!isPredicate(expression))
        return sql::equal(value(expression), sql::string("true"));
    const auto* comparison = expression.as<ir::Expr::Comparison>();
    if (!comparison)
        return kept(call(*expression.as<ir::Expr::Call>()->function, expression));
    const ir::Expr& left = expression.operands.front();
    const ir::Expr& right = expression.operands.back();
    // Each value has one canonical spelling, so an equality stays one that an index can serve.
    if (comparison->sign == "=" || comparison->sign == "!=")
        return kept(sql::infix(comparison->sign == "=" ? "=" : "<>", {value(left), value(right)}));
    return kept(isInOrder(comparison->type, value(left.unconverted()), comparison->sign, value(right.unconverted())));
}

sql::Expr ExpressionCompiler::lookUp(const ir::Expr::Lookup& table, const ir::Expr& key) const
{
    const sql::Expr code = value(key);
    const sql::Expr found =
        callOf(functions::entry("look-up"), {code, sql::string(functions::lookupTable(*table.entries))});
    return table.fallback ? sql::when({sql::isPresent(code)}, sql::coalesce({found, sql::string(*table.fallback)}))
                          : found;
}

sql::Expr ExpressionCompiler::call(const functions::Function& function, const ir::Expr& whole) const
{
    const ir::Exprs& arguments = whole.operands;
    if (function.evaluation == Evaluation::Not && arguments.front().calls(Evaluation::Missing))
        return sql::isPresent(value(arguments.front().operands.front()));
    sql::Exprs all;
    for (const ir::Expr& argument : arguments) {
        // A function reads its own numbers, so it needs no conversion before it.
        const ir::Type type = function.parameterType(all.size());
        all.push_back(type == ir::Type::Boolean && !function.implementation
                          ? condition(argument)
                          : value(type == ir::Type::Number ? argument.unconverted() : argument));
    }
    switch (function.evaluation) {
    case Evaluation::Strict: break;
    case Evaluation::Missing: return sql::isAbsent(all.front());
    case Evaluation::Coalesce: return sql::coalesce(std::move(all));
    case Evaluation::If: return sql::when({all[0]}, all[1], all[2]);
    case Evaluation::And: return sql::allOf(std::move(all));
    case Evaluation::Or: return sql::anyOf(std::move(all));
    case Evaluation::Not: return sql::negation(sql::coalesce({all.front(), sql::integer(0)}));
    }
    return callOf(function, std::move(all), whole.type == ir::Type::Node && !whole.isSequence());
}

bool fitsInJoin(const ir::Expr& condition, const ir::Rule& rule, ir::ScopeId scope)
{
    int budget = 2000;
    Bindings columns;
    spend(condition, rule, rule.scopes[scope], columns, budget);
    return budget > 0 && !rule.needsRowsOf(scope, condition) &&
           depthOf(ExpressionCompiler(rule, columns).condition(condition)) + 2 <= deepestExpression;
}

} // namespace espalier::exchange
