#include "ir/bind/expression_binder.h"

#include "base/regex.h"

namespace espalier::ir {

using language::Expression;
using Kind = Expression::Kind;

const Variable* ExpressionBinder::find(const std::string& name) const
{
    const auto found = m_visible.find(name);
    return found == m_visible.end() ? nullptr : &m_rule.variables[found->second];
}

VariableId ExpressionBinder::declare(Variable variable)
{
    m_visible.emplace(variable.name, m_rule.variables.size());
    return *m_rule.declare(std::move(variable)).variable();
}

void ExpressionBinder::define(const language::LetClause& let, ScopeId scope)
{
    const Expr value = bind(let.value, Use::Term);
    if (find(let.variable.text))
        m_problems.error("redefined", let.variable.range, text("$%1 already has a value", let.variable.text),
                         text("choose another name"));
    m_rule.scopes[scope].lets.push_back(declare({let.variable.text, Variable::Kind::Let, scope, 0, value, value}));
}

Exprs ExpressionBinder::bindFilters(const std::vector<language::WhereClause>& clauses)
{
    Exprs all;
    for (const language::WhereClause& clause : clauses) {
        for (const Expression* conjunct : clause.condition.conjuncts())
            all.push_back(truthOf(bind(*conjunct, Use::Value)));
    }
    return all;
}

Expr ExpressionBinder::bind(const Expression& written, Use use)
{
    Expr bound;
    switch (written.kind) {
    case Kind::String: bound = constant(written.text); break;
    case Kind::Number: bound = readAs(Type::Number, constant(written.text)); break;
    case Kind::Variable: bound = variable(written, use); break;
    case Kind::Operator: bound = operation(written); break;
    case Kind::Call: bound = function(written, use); break;
    case Kind::New:
        if (use == Use::Value) {
            m_problems.error("null-as-value", written.range,
                             text("an invented value is unknown, so it cannot be compared or computed with"),
                             text("use \"new\" as the value of a step in \"to\""));
        }
        bound = invention(written.text, operands(written, Use::Anything));
    }
    bound.range = written.range;
    return bound;
}

Exprs ExpressionBinder::operands(const Expression& written, Use use)
{
    Exprs all;
    for (const Expression& operand : written.operands)
        all.push_back(bind(operand, use));
    return all;
}

Expr ExpressionBinder::variable(const Expression& written, Use use)
{
    const std::string& name = written.text;
    const Variable* known = find(name);
    if (!known) {
        std::vector<std::string> names;
        for (const auto& entry : m_visible)
            names.push_back('$' + entry.first);
        const bool looksLikeSubtraction = find(name.substr(0, name.find('-'))) != nullptr;
        m_problems.unknown("unbound-variable", {'$' + name, written.range}, text("$%1 has no value here", name),
                           looksLikeSubtraction ? std::vector<std::string>() : names,
                           looksLikeSubtraction ? text("to subtract, put spaces around the -")
                                                : text("bind it in \"from\", as in name = $%1", name));
        return constant({});
    }
    if (use != Use::Anything && known->use.type == Type::Node) {
        m_problems.error("node-as-value", written.range, text("$%1 names a node, not a value", name),
                         known->isFromSource()
                             ? text("bind the node's value with = $value, or invent one for it with new id($%1)", name)
                             : text("give the value a variable of its own"));
    } else if (use == Use::Value && known->use.mayBeNull) {
        m_problems.error("null-as-value", written.range,
                         text("$%1 is an invented value, so it cannot be compared or computed with", name),
                         text("use it as the value of a step in \"to\""));
    }
    return known->use;
}

Expr ExpressionBinder::operation(const Expression& written)
{
    if (const functions::Function* function = functions::findOperator(written.text)) {
        Exprs arguments = operands(written, Use::Value);
        if (written.text == "-" && arguments.size() == 1)
            arguments.insert(arguments.begin(), constant("0", Type::Number));
        return call(*function, std::move(arguments));
    }
    const bool comparesNodes = std::ranges::all_of(written.operands, [this](const Expression& side) {
        return side.kind == Kind::Variable && find(side.text) && find(side.text)->use.type == Type::Node;
    });
    Exprs sides = operands(written, comparesNodes ? Use::Anything : Use::Value);
    return comparison(written.text, std::move(sides.front()), std::move(sides.back()));
}

Expr ExpressionBinder::function(const Expression& written, Use use)
{
    const functions::Function* function = functions::findFunction(written.text);
    const Evaluation evaluation = function ? function->evaluation : Evaluation::Strict;
    const bool isCallable = function && function->takes(written.operands.size());
    if (!function) {
        std::vector<std::string> names;
        for (const functions::Function& known : functions::namedFunctions())
            names.emplace_back(known.name);
        m_problems.unknown("unknown-function",
                           {written.text, {written.range.begin, written.range.begin + written.text.size()}},
                           text("there is no function %1", written.text), names,
                           text("to invent a value, write new %1(…)", written.text));
    } else if (!isCallable) {
        m_problems.error("argument-count", written.range,
                         text("%1 does not take %2 arguments", written.text, written.operands.size()),
                         text("write %1(%2)", written.text, function->synopsis()));
    } else if (written.text == "matches" || written.text == "replace") {
        checkRegex(written);
    }
    Exprs arguments;
    for (const Expression& operand : written.operands) {
        const bool isPassedOn =
            evaluation == Evaluation::Coalesce || (evaluation == Evaluation::If && !arguments.empty());
        arguments.push_back(bind(operand, evaluation == Evaluation::Missing ? Use::Anything
                                          : isPassedOn && use != Use::Value ? Use::Term
                                                                            : Use::Value));
    }
    return isCallable ? call(*function, std::move(arguments)) : constant({});
}

void ExpressionBinder::checkRegex(const Expression& call)
{
    const std::span<const Expression> arguments = std::span(call.operands).subspan(1);
    if (!std::ranges::all_of(arguments, [](const Expression& argument) { return argument.kind == Kind::String; }))
        return;
    const bool replaces = call.text == "replace";
    try {
        const Regex regex(arguments[0].text, arguments.size() > (replaces ? 2U : 1U) ? arguments.back().text : "");
        if (replaces)
            static_cast<void>(regex.replaceAll("", arguments[1].text));
    } catch (const Failure& failure) {
        m_problems.add(failure.diagnostics().front()).where = m_problems.tree().span(arguments[0].range);
    }
}

} // namespace espalier::ir
