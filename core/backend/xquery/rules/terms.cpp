#include "backend/xquery/rules/terms.h"

#include <algorithm>

namespace espalier::backend::xq {

using namespace xquery;

Terms::Terms(const ir::Rule& rule, const Script& script)
    : m_rule(&rule), m_names(std::make_shared<Names>(&script.names())),
      m_spellings(std::make_shared<std::map<ir::VariableId, std::string>>())
{
    for (const ir::VariableId id : rule.sourceVariables()) {
        if (!rule.variables[id].name.empty())
            m_spellings->emplace(id, take(rule.variables[id].name));
    }
}

std::string Terms::bind(ir::VariableId id, std::string_view wish)
{
    std::string& name = (*m_spellings)[id];
    if (name.empty())
        name = take(wish);
    const bool isNode = id < m_rule->variables.size() && m_rule->variables[id].use.type == ir::Type::Node;
    m_bindings[id] = {variable(name), isNode ? ir::Type::Node : ir::Type::Untyped};
    return name;
}

void Terms::bindLets(const ir::Expr& expression, Clauses& clauses)
{
    for (const ir::VariableId id : expression.variables()) {
        const std::optional<ir::Expr>& definition = m_rule->variables[id].definition;
        if (!definition || isBound(id))
            continue;
        bindLets(*definition, clauses);
        Typed result = (*this)(*definition);
        clauses.push_back(let(bind(id), std::move(result.expr)));
        m_bindings.at(id).heldAs = result.heldAs;
    }
}

void Terms::forgetLets()
{
    for (const ir::VariableId id : m_rule->from().lets)
        m_bindings.erase(id);
}

bool Terms::isKnown(const ir::Expr& expression) const
{
    return std::ranges::all_of(m_rule->inputsOf(expression), [this](ir::VariableId id) { return isBound(id); });
}

Expr Terms::holdsWith(const ir::Expr& condition, ir::VariableId id, Expr value) const
{
    Terms with = *this;
    with.m_bindings[id] = {std::move(value)};
    return with(condition).expr;
}

Typed Terms::operator()(const ir::Expr& expression) const
{
    Typed result = translated(expression);
    result.mayBeMissing = expression.mayBeMissing();
    return result;
}

Typed Terms::translated(const ir::Expr& expression) const
{
    using Form = ir::Expr;
    std::vector<Typed> operands;
    for (const ir::Expr& operand : expression.operands)
        operands.push_back((*this)(operand));
    const auto invent = [&](const Form::Invention& invention) {
        Exprs arguments;
        for (const Typed& operand : operands)
            arguments.push_back(asText(operand).expr);
        return Typed{
            call("local:new", {string(invention.function), integer(std::ssize(arguments)), sequence(arguments)})};
    };
    return std::visit(
        ir::Overloaded{
            [&](const Form::Constant& constant) { return literal(constant.text, expression.type); },
            [&](const Form::Use& use) { return isBound(use.variable) ? m_bindings.at(use.variable) : Typed(); },
            [&](const Form::Call& called) {
                return applied(*called.function, operands, [this] { return take("argument"); });
            },
            [&](const Form::Comparison& comparison) {
                return compared(comparison.type, operands.front(), comparison.sign, operands.back());
            },
            [&](const Form::Conversion&) { return converted(operands.front(), expression.type); }, invent,
            [](const auto&) -> Typed { throw std::logic_error("not yet"); }},
        expression.form);
}

} // namespace espalier::backend::xq
