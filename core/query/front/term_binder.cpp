#include "query/front/term_binder.h"

#include "base/decimal.h"

#include <algorithm>

namespace espalier::query {
namespace {

using syntax::Expression;

bool isExtreme(const Term& term)
{
    return term.kind == Term::Kind::Aggregate && term.type == Term::Type::Text;
}

Term junctionOf(Term::Kind kind, std::vector<Term> operands)
{
    return operands.size() == 1 ? std::move(operands.front())
                                : Term{kind, Term::Type::Condition, {}, std::move(operands)};
}

} // namespace

Term aggregateOf(std::string function, Term operand)
{
    const Term::Type type = function == "min" || function == "max" ? operand.type : Term::Type::Number;
    Term result{Term::Kind::Aggregate, type, std::move(function), {operand}};
    for (const ColumnId column : operand.columns())
        result.operands.push_back(factOf(Term::Kind::Identity, column));
    return result;
}

Term TermBinder::value(const Expression& expression)
{
    Term term = bind(expression);
    if (term.isCondition())
        m_source.fail("type", expression.range, text("a condition stands where a value is needed"),
                      text("write: case when … then 'yes' else 'no' end"));
    return term;
}

Term TermBinder::condition(const Expression& expression)
{
    Term term = bind(expression);
    if (!term.isCondition())
        m_source.fail("type", expression.range, text("a value stands where a condition is needed"),
                      text("compare it with something, or write is not null after it"));
    return term;
}

bool TermBinder::hasIdentity(const Term& term) const
{
    return term.kind == Term::Kind::Value && !m_tree.isValued(m_query.columns[term.column].node);
}

Term TermBinder::comparable(const Expression& expression, Term::Kind fact)
{
    Term term = value(expression);
    return hasIdentity(term) ? factOf(fact, term.column) : term;
}

Term TermBinder::presenceOf(Term value) const
{
    if (!value.isColumn() || m_tree.schema().elements[m_query.nodeOf(value.column).element].nillable)
        return value;
    return factOf(Term::Kind::Identity, value.column);
}

Term TermBinder::withoutAggregate(Term term, const Expression& expression, std::string_view place) const
{
    if (!term.aggregates().empty())
        m_source.fail("misplaced-aggregate", expression.range, text("an aggregate cannot stand in %1", place),
                      text("aggregates belong in select, having and order by"));
    return term;
}

Term TermBinder::bind(const Expression& expression)
{
    switch (expression.kind) {
    case Expression::Kind::Null: break;
    case Expression::Kind::String: return {Term::Kind::Literal, Term::Type::Text, expression.text};
    case Expression::Kind::Number:
        return {Term::Kind::Literal, Term::Type::Number, *decimal::canonical(expression.text)};
    case Expression::Kind::Column: return m_tableaux.resolve(expression);
    case Expression::Kind::Star:
        m_source.fail("syntax", expression.range, text("* cannot stand here"), text("name a column"));
    case Expression::Kind::Operator: return operation(expression);
    case Expression::Kind::Call: return call(expression);
    case Expression::Kind::Case: return choice(Term::Kind::Case, expression);
    }
    return {};
}

Term TermBinder::compared(const std::string& sign, const Expression& left, const Expression& right)
{
    Term a = value(left);
    Term b = value(right);
    const bool isEquality = sign == "=" || sign == "<>";
    if (hasIdentity(a) && hasIdentity(b)) {
        const Term::Kind fact = isEquality ? Term::Kind::Identity : Term::Kind::Order;
        return comparison(sign, factOf(fact, a.column), factOf(fact, b.column));
    }
    if (a.type == Term::Type::Number || b.type == Term::Type::Number)
        return comparison(sign, asNumber(std::move(a)), asNumber(std::move(b)));
    if (!isExtreme(a) && !isExtreme(b))
        return comparison(sign, std::move(a), std::move(b));
    // The least and the greatest must compare in the order that picked them.
    return comparison(sign, {Term::Kind::Call, Term::Type::Number, "compare", {std::move(a), std::move(b)}},
                      {Term::Kind::Literal, Term::Type::Number, "0"});
}

Term TermBinder::operation(const Expression& expression)
{
    const std::string& name = expression.text;
    const std::vector<Expression>& operands = expression.operands;
    std::vector<Term> parts;
    if (name == "and" || name == "or") {
        for (const Expression& operand : operands)
            parts.push_back(condition(operand));
        return junctionOf(name == "and" ? Term::Kind::And : Term::Kind::Or, std::move(parts));
    }
    if (name == "in") {
        for (std::size_t i = 1; i < operands.size(); ++i)
            parts.push_back(compared("=", operands[0], operands[i]));
        return junctionOf(Term::Kind::Or, std::move(parts));
    }
    if (name == "between")
        return junctionOf(Term::Kind::And,
                          {compared(">=", operands[0], operands[1]), compared("<=", operands[0], operands[2])});
    if (name == "not")
        return negated(condition(operands[0]));
    if (name == "is null")
        return negated({Term::Kind::Present, Term::Type::Condition, {}, {presenceOf(value(operands[0]))}});
    return functionCalled(name) ? call(expression) : compared(name, operands[0], operands[1]);
}

Term TermBinder::choice(Term::Kind kind, const Expression& expression)
{
    Term result{kind, Term::Type::Number};
    for (const Expression& operand : expression.operands) {
        const bool isCondition =
            kind == Term::Kind::Case && result.operands.size() % 2 == 0 && &operand != &expression.operands.back();
        const Term& added = result.operands.emplace_back(isCondition ? condition(operand) : value(operand));
        if (added.type == Term::Type::Text && added.kind != Term::Kind::Null)
            result.type = Term::Type::Text;
    }
    for (Term& operand : result.operands) {
        if (!operand.isCondition() && result.type == Term::Type::Text)
            operand = asText(std::move(operand));
    }
    return result;
}

Term TermBinder::aggregate(const Expression& expression)
{
    const std::string& name = expression.text;
    const Expression& argument = expression.operands.front();
    Term operand{Term::Kind::Literal, Term::Type::Number, "1"};
    if (name != "count" || argument.kind != Expression::Kind::Star || expression.isDistinct) {
        operand = withoutAggregate(name == "count" ? comparable(argument, Term::Kind::Identity) : value(argument),
                                   argument, name + "()");
    }
    if (name == "sum" || name == "avg")
        operand = asNumber(std::move(operand));
    Term result = aggregateOf(name, name == "count" && !expression.isDistinct ? presenceOf(operand) : operand);
    result.isDistinct = expression.isDistinct;
    return result;
}

Term TermBinder::call(const Expression& expression)
{
    static const std::vector<std::string> aggregates{"avg", "count", "max", "min", "sum"};
    const std::string& name = expression.text;
    const std::vector<Expression>& arguments = expression.operands;
    const auto requireArguments = [&](std::size_t fewest, std::size_t most) {
        if (arguments.size() < fewest || arguments.size() > most)
            m_source.fail("arguments", expression.range, text("%1 has the wrong number of arguments", name),
                          fewest == most ? text("give it %1", most) : text("give it %1 to %2", fewest, most));
    };
    if (std::ranges::count(aggregates, name) > 0) {
        requireArguments(1, 1);
        return aggregate(expression);
    }
    if (expression.isDistinct)
        m_source.fail("syntax", expression.range, text("only an aggregate takes distinct"), text("remove it"));
    constexpr std::size_t longestList = 100;
    if (name == "coalesce") {
        requireArguments(2, longestList);
        return choice(Term::Kind::Coalesce, expression);
    }
    if (name == "number") {
        requireArguments(1, 1);
        return asNumber(value(arguments.front()));
    }
    if (name == "concat") {
        requireArguments(2, longestList);
        Term result{Term::Kind::Call, Term::Type::Text, "||"};
        for (const Expression& argument : arguments)
            result.operands.push_back(asText(value(argument)));
        return result;
    }
    const Function* function = functionCalled(name);
    if (!function) {
        std::vector<std::string> names = aggregates;
        names.insert(names.end(), {"coalesce", "concat", "number"});
        for (const Function& each : functions()) {
            if (each.name.size() > 2 && each.name != "like")
                names.emplace_back(each.name);
        }
        const std::optional<std::string> closest = closestName(name, names);
        m_source.fail("unknown-function", expression.range, text("there is no function %1", name),
                      closest ? text("did you mean %1?", *closest) : text("choose from: %1", joined(names, ", ")));
    }
    requireArguments(function->fewest, function->parameters.size());
    Term result{function->result == Term::Type::Condition ? Term::Kind::Test : Term::Kind::Call, function->result,
                std::string(function->name)};
    for (const Expression& argument : arguments) {
        const bool isNumber = function->parameters[result.operands.size()] == 'n';
        result.operands.push_back(isNumber ? asNumber(value(argument)) : asText(value(argument)));
    }
    return result;
}

} // namespace espalier::query
