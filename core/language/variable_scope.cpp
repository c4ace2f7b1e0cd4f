#include "language/variable_scope.h"

#include "base/regex.h"

#include <algorithm>

namespace espalier::language {

using Kind = Expression::Kind;

VariableScope::VariableScope(const Pattern& from, Problems& problems, const VariableScope* outer) : m_problems(problems)
{
    if (outer)
        m_variables = outer->m_variables;
    bind(from, Pattern::document, false);
    for (const PatternNode& node : from.nodes) {
        if (node.value)
            checkValue(node.value->term);
        if (node.identity)
            m_problems.error("misplaced-identity", node.identity->range,
                             text("only a step in \"to\" can be given an identity"),
                             text("to name the node, write as $name"));
    }
}

void VariableScope::bind(const Pattern& from, NodeId id, bool isOptional)
{
    const PatternNode& node = from.nodes[id];
    isOptional = isOptional || node.isOptional;
    if (!node.alias.empty())
        m_variables[node.alias].isNode = true;
    if (node.value && node.value->term.kind == Kind::Variable) {
        Variable& variable = m_variables[node.value->term.text];
        variable.mayBeMissing = variable.mayBeMissing && (isOptional || node.mayBeNil);
    }
    for (const NodeId child : node.children)
        bind(from, child, isOptional);
}

bool VariableScope::mayBeMissing(const Expression& expression) const
{
    if (expression.kind == Kind::Variable)
        return has(expression.text) && m_variables.at(expression.text).mayBeMissing;
    return !expression.operands.empty();
}

bool VariableScope::isNode(const Expression& expression) const
{
    return expression.kind == Kind::Variable && has(expression.text) && m_variables.at(expression.text).isNode;
}

bool VariableScope::mayBeNull(const Expression& expression) const
{
    if (expression.kind == Kind::Variable)
        return has(expression.text) && m_variables.at(expression.text).mayBeNull;
    return expression.kind == Kind::New ||
           std::ranges::any_of(expression.operands, [this](const Expression& operand) { return mayBeNull(operand); });
}

void VariableScope::define(const LetClause& let)
{
    check(let.value, Use::Term);
    const Variable variable{.mayBeNull = mayBeNull(let.value), .mayBeMissing = mayBeMissing(let.value)};
    if (!m_variables.emplace(let.variable.text, variable).second)
        m_problems.error("redefined", let.variable.range, text("$%1 already has a value", let.variable.text),
                         text("choose another name"));
}

void VariableScope::checkValue(const Expression& expression)
{
    check(expression, Use::Value);
}

void VariableScope::checkTerm(const Expression& expression)
{
    if (expression.kind != Kind::Variable || has(expression.text))
        check(expression, Use::Term);
}

void VariableScope::checkSelected(const Word& variable)
{
    checkValue({Kind::Variable, variable.text, {}, variable.range});
}

std::vector<Expression> VariableScope::checkConditions(const std::vector<WhereClause>& clauses)
{
    std::vector<Expression> all;
    for (const WhereClause& clause : clauses) {
        checkValue(clause.condition);
        for (const Expression* conjunct : clause.condition.conjuncts())
            all.push_back(*conjunct);
    }
    return all;
}

void VariableScope::check(const Expression& expression, Use use)
{
    if (expression.kind == Kind::Variable) {
        checkVariable(expression, use);
    } else if (expression.kind == Kind::Call) {
        checkCall(expression, use);
    } else if (expression.kind == Kind::New) {
        if (use == Use::Value) {
            m_problems.error("null-as-value", expression.range,
                             text("an invented value is unknown, so it cannot be compared or computed with"),
                             text("use \"new\" as the value of a step in \"to\""));
        }
        for (const Expression& operand : expression.operands)
            check(operand, Use::Anything);
    } else if (!isComparison(expression) || !isNode(expression.operands.front()) ||
               !isNode(expression.operands.back())) {
        for (const Expression& operand : expression.operands)
            check(operand, Use::Value);
    }
}

void VariableScope::checkVariable(const Expression& variable, Use use)
{
    if (!has(variable.text)) {
        std::vector<std::string> names;
        for (const auto& entry : m_variables)
            names.push_back('$' + entry.first);
        const bool looksLikeSubtraction = has(variable.text.substr(0, variable.text.find('-')));
        m_problems.unknown("unbound-variable", {'$' + variable.text, variable.range},
                           text("$%1 has no value here", variable.text),
                           looksLikeSubtraction ? std::vector<std::string>() : names,
                           looksLikeSubtraction ? text("to subtract, put spaces around the -")
                                                : text("bind it in \"from\", as in name = $%1", variable.text));
    } else if (use != Use::Anything && isNode(variable)) {
        m_problems.error(
            "node-as-value", variable.range, text("$%1 names a node, not a value", variable.text),
            text("bind the node's value with = $value, or invent one for it with new id($%1)", variable.text));
    } else if (use == Use::Value && mayBeNull(variable)) {
        m_problems.error("null-as-value", variable.range,
                         text("$%1 is an invented value, so it cannot be compared or computed with", variable.text),
                         text("use it as the value of a step in \"to\""));
    }
}

void VariableScope::checkCall(const Expression& call, Use use)
{
    const Function* function = findFunction(call.text);
    if (!function) {
        std::vector<std::string> names;
        for (const Function& known : functions())
            names.emplace_back(known.name);
        m_problems.unknown("unknown-function", {call.text, {call.range.begin, call.range.begin + call.text.size()}},
                           text("there is no function %1", call.text), names,
                           text("to invent a value, write new %1(…)", call.text));
    } else if (call.operands.size() < function->fewest || call.operands.size() > function->most) {
        m_problems.error("argument-count", call.range,
                         text("%1 does not take %2 arguments", call.text, call.operands.size()),
                         text("write %1(%2)", call.text, function->parameters));
    } else if (call.text == "matches" || call.text == "replace") {
        checkRegex(call);
    }
    for (std::size_t i = 0; i < call.operands.size(); ++i) {
        const bool isPassedOn = call.text == "coalesce" || (call.text == "if" && i > 0);
        check(call.operands[i], call.text == "missing"            ? Use::Anything
                                : isPassedOn && use != Use::Value ? Use::Term
                                                                  : Use::Value);
    }
}

void VariableScope::checkRegex(const Expression& call)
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

} // namespace espalier::language
