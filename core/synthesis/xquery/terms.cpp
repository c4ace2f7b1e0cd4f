#include "synthesis/xquery/terms.h"

#include "base/decimal.h"

#include <algorithm>

namespace espalier::synthesis::xq {
namespace {

using namespace xquery;
using language::Expression;
using language::ValueType;
using TermKind = Expression::Kind;
using Form = Terms::Binding::Form;

bool isCallOf(const Expression& expression, std::string_view name)
{
    return expression.kind == TermKind::Call && expression.text == name;
}

/// Whether it gives one of its arguments.
bool isChoice(const Expression& expression)
{
    return isCallOf(expression, "if") || isCallOf(expression, "coalesce");
}

bool isPredicate(const Expression& expression)
{
    return expression.kind != TermKind::Variable && !isChoice(expression) &&
           language::typeOf(expression, {}) == ValueType::Boolean;
}

Expr textOf(Expr atom, bool mayBeMissing)
{
    return mayBeMissing ? mapped(std::move(atom), call("string")) : call("string", {std::move(atom)});
}

} // namespace

Expression variableTerm(std::string name)
{
    return {TermKind::Variable, std::move(name)};
}

Terms::Terms(const language::Rule& rule, const Script& script)
    : m_lets(rule.lets), m_names(std::make_shared<Names>(&script.names()))
{
    for (const std::string& variable : rule.sourceVariables())
        m_spellings[variable] = take(variable);
}

const language::Let* Terms::findLet(const std::string& variable) const
{
    const auto let = std::ranges::find(m_lets, variable, &language::Let::variable);
    return let == m_lets.end() ? nullptr : &*let;
}

std::string Terms::bind(const std::string& variable, Form form, bool mayBeMissing)
{
    if (!m_spellings.contains(variable))
        m_spellings[variable] = take("value");
    m_bindings[variable] = {m_spellings.at(variable), form, mayBeMissing};
    return m_spellings.at(variable);
}

void Terms::bindLets(const Expression& expression, Clauses& clauses)
{
    for (const Expression* used : expression.variables()) {
        const language::Let* defined = findLet(used->text);
        if (!defined || m_bindings.contains(used->text))
            continue;
        bindLets(defined->value, clauses);
        const bool isNumeric = defined->type == ValueType::Number;
        Expr result = isNumeric ? number(defined->value) : value(defined->value);
        clauses.push_back(let(bind(used->text, isNumeric ? Form::Number : Form::Value, mayBeMissing(defined->value)),
                              std::move(result)));
    }
}

void Terms::forgetLets()
{
    for (const language::Let& defined : m_lets)
        m_bindings.erase(defined.variable);
}

bool Terms::isKnown(const Expression& expression) const
{
    std::set<std::string> seen;
    for (std::vector<const Expression*> open = expression.variables(); !open.empty();) {
        const std::string& name = open.back()->text;
        open.pop_back();
        if (m_bindings.contains(name) || !seen.insert(name).second)
            continue;
        if (!findLet(name))
            return false;
        std::ranges::copy(findLet(name)->value.variables(), std::back_inserter(open));
    }
    return true;
}

bool Terms::isNumber(const Expression& expression) const
{
    return language::typeOf(expression, m_lets) == ValueType::Number;
}

bool Terms::isNode(const Expression& expression) const
{
    return expression.kind == TermKind::Variable && m_bindings.contains(expression.text) &&
           m_bindings.at(expression.text).form == Form::Node;
}

bool Terms::mayBeMissing(const Expression& expression) const
{
    const auto mayLack = [this](const Expression& operand) { return mayBeMissing(operand); };
    const std::vector<Expression>& operands = expression.operands;
    if (expression.kind == TermKind::Variable)
        return !m_bindings.contains(expression.text) || m_bindings.at(expression.text).mayBeMissing;
    if (expression.kind == TermKind::Operator || isCallOf(expression, "missing"))
        return !isPredicate(expression);
    if (isCallOf(expression, "coalesce"))
        return std::ranges::all_of(operands, mayLack);
    if (isCallOf(expression, "if"))
        return mayLack(operands[1]) || mayLack(operands[2]);
    const auto isNumeral = [](const Expression& operand) { return operand.kind == TermKind::Number; };
    return isCallOf(expression, "number") || isCallOf(expression, "round") || std::ranges::any_of(operands, mayLack) ||
           (isCallOf(expression, "substring") && !std::all_of(operands.begin() + 1, operands.end(), isNumeral));
}

Expr Terms::value(const Expression& expression) const
{
    if (expression.kind == TermKind::String)
        return string(expression.text);
    if (expression.kind == TermKind::Number)
        return string(decimal::canonical(expression.text).value_or(expression.text));
    if (expression.kind == TermKind::Variable && !m_bindings.contains(expression.text))
        return sequence();
    if (isChoice(expression))
        return passedOn(expression, false);
    if (isNumber(expression))
        return textOf(number(expression), mayBeMissing(expression));
    if (isPredicate(expression)) {
        // A function of a missing value is missing, but a comparison with one is false.
        const bool isOperator = expression.kind == TermKind::Operator;
        return isOperator ? conditional(condition(expression), string("true"), string("false"))
                          : textOf(condition(expression), mayBeMissing(expression));
    }
    if (expression.kind == TermKind::Variable)
        return variable(m_bindings.at(expression.text).name);
    if (expression.kind == TermKind::Call)
        return applied(expression);
    Exprs arguments;
    for (const Expression& operand : expression.operands)
        arguments.push_back(value(operand));
    return call("local:new", {string(expression.text), integer(std::ssize(arguments)), sequence(arguments)});
}

Expr Terms::number(const Expression& expression) const
{
    if (!isNumber(expression))
        return call("local:number", {value(expression)});
    if (expression.kind == TermKind::Number) {
        // BaseX keeps an xs:integer in 64 bits.
        constexpr std::size_t safeDigits = 4;
        const std::optional<std::string> digits = decimal::canonical(expression.text);
        if (!digits)
            return sequence();
        return numeral(digits->size() > safeDigits && digits->find('.') == std::string::npos ? *digits + ".0"
                                                                                             : *digits);
    }
    if (expression.kind == TermKind::Variable)
        return m_bindings.contains(expression.text) ? variable(m_bindings.at(expression.text).name) : sequence();
    if (expression.kind == TermKind::Operator)
        return arithmetic(expression);
    if (isChoice(expression))
        return passedOn(expression, true);
    if (expression.text == "number")
        return number(expression.operands.front());
    if (expression.text == "round")
        return call("local:round", {number(expression.operands.front()),
                                    expression.operands.size() > 1 ? number(expression.operands[1]) : integer(0)});
    return applied(expression);
}

Expr Terms::condition(const Expression& expression) const
{
    if (!isPredicate(expression)) {
        // As in XPath, text counts as true unless it is empty, and a number unless it is 0.
        if (isNumber(expression))
            return infix("!=", {number(expression), integer(0)});
        const bool isTruth = language::typeOf(expression, m_lets) == ValueType::Boolean;
        return infix("!=", {value(expression), string(isTruth ? "false" : "")});
    }
    if (isCallOf(expression, "missing"))
        return call("empty", {value(expression.operands.front())});
    if (expression.kind == TermKind::Call)
        return applied(expression);
    if (language::isComparison(expression))
        return comparison(expression);
    Exprs operands;
    for (const Expression& operand : expression.operands)
        operands.push_back(condition(operand));
    return expression.text == "not" ? negation(operands.front()) : infix(expression.text, std::move(operands));
}

Expr Terms::passedOn(const Expression& choice, bool asNumber) const
{
    const bool isIf = choice.text == "if";
    Exprs results;
    for (const Expression& operand : std::span(choice.operands).subspan(isIf ? 1 : 0))
        results.push_back(asNumber ? number(operand) : value(operand));
    return isIf ? conditional(condition(choice.operands.front()), results[0], results[1])
                : sequence(std::move(results))[integer(1)];
}

/// XQuery's function of that name, which would take a missing argument for empty text.
Expr Terms::applied(const Expression& function) const
{
    Clauses present;
    Exprs arguments;
    for (const Expression& operand : function.operands) {
        const bool isPosition = function.text == "substring" && !arguments.empty();
        Expr argument = isPosition ? number(operand) : value(operand);
        if (mayBeMissing(operand) || (isPosition && !isNumber(operand))) {
            const std::string name = argument.kind == Expr::Kind::Variable ? argument.text : take("argument");
            present.push_back(forEach(name, std::exchange(argument, variable(name))));
        }
        arguments.push_back(std::move(argument));
    }
    const bool isWhole = function.text == "concat" && arguments.size() == 1;
    return flwor(std::move(present), isWhole ? arguments.front() : call(function.text, arguments));
}

Expr Terms::arithmetic(const Expression& operation) const
{
    Exprs operands;
    if (operation.operands.size() == 1)
        operands.push_back(integer(0));
    for (const Expression& operand : operation.operands)
        operands.push_back(number(operand));
    if (operation.text == "div" || operation.text == "mod")
        return call(operation.text == "div" ? "local:divide" : "local:modulo", std::move(operands));
    return infix(operation.text, std::move(operands));
}

Expr Terms::comparison(const Expression& operation) const
{
    const Expression& left = operation.operands.front();
    const Expression& right = operation.operands.back();
    const std::string& sign = operation.text;
    if (isNumber(left) || isNumber(right))
        return infix(sign, {number(left), number(right)});
    if (!isNode(left) || !isNode(right))
        return infix(sign, {value(left), value(right)});
    Exprs relations;
    const auto allow = [&](bool isAllowed, const char* relation) {
        if (isAllowed)
            relations.push_back(infix(relation, {value(left), value(right)}));
    };
    allow(sign == "!=" || sign.starts_with('<'), "<<");
    allow(sign == "!=" || sign.starts_with('>'), ">>");
    allow(sign != "!=" && sign.ends_with('='), "is");
    return anyOf(std::move(relations));
}

} // namespace espalier::synthesis::xq
