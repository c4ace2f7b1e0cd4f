#include "oracle/random_terms.h"

#include "oracle/random_document.h"

#include <algorithm>

namespace espalier::oracle {
namespace {

bool holdsNumerals(const Variable& variable)
{
    return variable.domain <= Domain::Number && accepts(Type::Decimal, variable.example);
}

} // namespace

// Operands are made inside braces, which fix their order, so that a seed means the same with every compiler.

Term TermMaker::literal(const Names& texts)
{
    return {Term::Kind::String, m_dice.pick(texts)};
}

Term TermMaker::numeral(const Names& numerals)
{
    return {Term::Kind::Number, m_dice.pick(numerals)};
}

Term TermMaker::withFlags(Term call)
{
    if (m_dice.percent(25))
        call.operands.push_back({Term::Kind::String, "i"});
    return call;
}

Term TermMaker::text(int depth)
{
    if (depth == 0)
        return m_dice.percent(85) ? m_dice.pick(m_variables).term() : literal({"x", "y", " X  y ", "ß𝄞é", "7"});
    const int inner = m_dice.between(0, depth - 1);
    switch (m_dice.below(8)) {
    case 0:
        return callOf("concat", {text(inner), m_dice.percent(70) ? text(0) : number(inner), literal({"", "", "-x"})});
    case 1: return callOf("coalesce", {text(inner), text(0)});
    case 2: return callOf("if", {condition(inner), text(inner), text(0)});
    case 3:
    case 4:
        return {
            Term::Kind::Call, m_dice.pick<std::string>({"upper-case", "lower-case", "normalize-space"}), {text(inner)}};
    case 5: {
        Term call =
            callOf("substring", {text(inner), m_dice.percent(70) ? numeral({"0", "1", "2", "1.5"}) : number(inner)});
        if (m_dice.percent(60))
            call.operands.push_back(numeral({"1", "2", "2.5", "-1"}));
        return call;
    }
    case 6:
        return {Term::Kind::Call,
                m_dice.percent(50) ? "substring-before" : "substring-after",
                {text(inner), m_dice.percent(70) ? literal({"x", " ", "0", ".", ""}) : text(0)}};
    default:
        return withFlags(callOf("replace", {text(inner), literal({"(x|y)", "([0-9])[0-9]", "^(.)", "(.)$", "(\\s+)"}),
                                            literal({"", "[$1]", "$1$1", "z"})}));
    }
}

Term TermMaker::numericVariable()
{
    Variable variable = m_dice.pick(m_variables);
    for (int attempt = 0; attempt < 3 && !holdsNumerals(variable); ++attempt)
        variable = m_dice.pick(m_variables);
    if (variable.domain > Domain::Number || (!holdsNumerals(variable) && m_dice.percent(60)))
        return callOf("string-length", {variable.term()});
    if (variable.domain == Domain::Number || (variable.domain == Domain::Untyped && m_dice.percent(40)))
        return variable.term();
    const Term converted = callOf("number", {variable.term()});
    return m_dice.percent(50) ? converted : callOf("coalesce", {converted, numeral({"0", "-1"})});
}

Term TermMaker::number(int depth)
{
    if (depth == 0)
        return m_dice.percent(75) ? numericVariable() : numeral({"0", "2", "0.1", "10", "-2.5", "1.50"});
    const int inner = m_dice.between(0, depth - 1);
    switch (m_dice.below(8)) {
    case 0:
    case 1:
    case 2: return {Term::Kind::Operator, m_dice.pick<std::string>({"+", "-", "*"}), {number(inner), number(0)}};
    case 3: return {Term::Kind::Operator, "div", {number(inner), numeral({"2", "-4", "0.5", "80"})}};
    case 4: return {Term::Kind::Operator, "mod", {number(inner), numeral({"2", "-3", "0.4"})}};
    case 5:
        return m_dice.percent(50) ? callOf("round", {number(inner)})
                                  : callOf("round", {number(inner), numeral({"1", "-1"})});
    case 6: return callOf("string-length", {text(inner)});
    default: return callOf("if", {condition(inner), number(inner), numeral({"0", "5"})});
    }
}

Term TermMaker::comparison(const Names& signs)
{
    const Variable left = m_dice.pick(m_variables);
    Term right{Term::Kind::String, m_dice.percent(50) ? left.example : randomValue(m_dice, left.type, {"x", "y", "9"})};
    if (const Variable other = m_dice.pick(m_variables);
        other.name != left.name && (other.domain == left.domain || m_dice.percent(10)))
        right = other.term();
    else if (holdsNumerals(left) && left.domain != Domain::String && m_dice.percent(50))
        right = numeral({"1", "2", "7", "9.5"});
    const std::string sign = m_dice.pick(signs);
    return m_dice.percent(75) ? operation(left.term(), sign, right) : operation(right, sign, left.term());
}

Term TermMaker::condition(int depth)
{
    const Names signs{"=", "!=", "<", "<=", ">", ">="};
    if (depth == 0)
        return comparison(signs);
    const int inner = m_dice.between(0, depth - 1);
    switch (m_dice.below(10)) {
    case 0:
    case 1: return {Term::Kind::Operator, m_dice.percent(50) ? "or" : "and", {condition(inner), condition(inner)}};
    case 2: return callOf("not", {condition(inner)});
    case 3: return callOf("missing", {m_dice.percent(60) ? text(inner) : number(inner)});
    case 4:
    case 5:
        return {Term::Kind::Call,
                m_dice.pick<std::string>({"contains", "starts-with", "ends-with"}),
                {text(inner), m_dice.percent(70) ? literal({"x", "0", "1", ""}) : text(0)}};
    case 6: return withFlags(callOf("matches", {text(inner), literal({"^x", "^[a-z]+$", "x|0", "^-?\\d+$", "y.x"})}));
    case 7: return {Term::Kind::Operator, m_dice.pick(signs), {number(inner), number(0)}};
    case 8:
        return {Term::Kind::Operator,
                m_dice.pick(signs),
                {callOf("concat", {text(inner), literal({""})}), literal({"x", "9", "10"})}};
    default: {
        const auto flag = std::ranges::find(m_variables, Domain::Boolean, &Variable::domain);
        return flag == m_variables.end() ? comparison(signs) : flag->term();
    }
    }
}

} // namespace espalier::oracle
