#include "query/front/term_binder.h"

#include "base/text_tools.h"
#include "xml/marked_names.h"

#include <algorithm>
#include <array>

namespace espalier::query {
namespace {

using syntax::Expression;
using Evaluation = functions::Function::Evaluation;

constexpr std::array<std::string_view, 6> aggregateNames{"avg", "count", "max", "min", "string_agg", "sum"};
/// What SQL calls some of the catalogue's functions and operators.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> sqlSpellings{{
    {"length", "string-length"},
    {"lower", "lower-case"},
    {"substr", "substring"},
    {"upper", "upper-case"},
    {"/", "div"},
    {"%", "mod"},
    {"||", "concat"},
}};

/// The connectives are not among them, as conditions have kinds of their own.
/// SQL has its own aggregates, and reports only numbers that it cannot take.
bool isCallable(const functions::Function& function)
{
    const bool takesValues = !function.parameters.empty() && !function.parameters.front().isSequence;
    return takesValues && function.yield == functions::Function::Yield::Value && function.expects.empty() &&
           function.name != "look-up" &&
           (function.implementation || function.evaluation != functions::Function::Evaluation::Strict);
}

const functions::Function* functionCalled(std::string_view name)
{
    for (const auto& [spelling, meaning] : sqlSpellings)
        name = name == spelling ? meaning : name;
    for (const functions::Function& each : functions::catalogue()) {
        if (name == (each.sign.empty() ? each.name : each.sign) && each.evaluation < Evaluation::And &&
            isCallable(each))
            return &each;
    }
    return nullptr;
}

/// The least or the greatest number is a computed one, and prints as a decimal does.
Term withPlainNumerals(Term value)
{
    if (value.type == Type::Number || value.type == Type::Double)
        return readAs(value.type, value);
    if (value.type != Type::Untyped || value.reading)
        return value;
    return {Term::Kind::Coalesce, Type::Untyped, {}, {{Term::Kind::Conversion, Type::Number, {}, {value}}, value}};
}

/// A string that is compared with a QName is a name if it says its namespace, as Q{uri}local or by a prefix of the
/// schema. Without a prefix it goes by the local name, as it does in rules.
void readAsName(Term& string, Term& name, const schema::Schema& schema)
{
    if (string.kind != Term::Kind::Literal || string.type != Type::Untyped || name.type != Type::QName)
        return;
    std::map<std::string, std::string> namespaces;
    for (const auto& [uri, prefix] : schema.prefixes) {
        if (!prefix.empty())
            namespaces.emplace(prefix, uri);
    }
    const std::string marked = xml::withMarks(string.text, namespaces);
    if (std::ranges::all_of(splitTokens(marked),
                            [](std::string_view token) { return xml::readMarked(token).uri.has_value(); }))
        string = readAs(Type::QName, literal(marked, Type::Untyped));
    else if (marked.find(':') == std::string::npos)
        name = {.kind = Term::Kind::Call,
                .type = Type::Untyped,
                .operands = {name},
                .function = &functions::entry("local-parts")};
}

} // namespace

std::vector<std::string> functionNames()
{
    std::vector<std::string> names(aggregateNames.begin(), aggregateNames.end());
    names.emplace_back("value");
    for (const auto& [spelling, meaning] : sqlSpellings) {
        if (xml::isName(spelling))
            names.emplace_back(spelling);
    }
    for (const functions::Function& each : functions::catalogue()) {
        if (each.sign.empty() && isCallable(each))
            names.emplace_back(each.name);
    }
    return names;
}

Term TermBinder::value(const Expression& expression)
{
    Term term = bind(expression);
    if (term.isCondition())
        m_source.fail("type", expression.range, text("a condition stands where a value is needed"),
                      text("write: case when … then 'yes' else 'no' end"));
    return term;
}

Term TermBinder::condition(const Expression& expression, bool isNegated)
{
    const std::string name = expression.kind == Expression::Kind::Operator ? expression.text : "";
    if (name == "not")
        return condition(expression.operands.front(), !isNegated);
    if (name == "and" || name == "or") {
        Terms parts;
        for (const Expression& operand : expression.operands)
            parts.push_back(condition(operand, isNegated));
        return junctionOf((name == "and") != isNegated ? Term::Kind::And : Term::Kind::Or, std::move(parts));
    }
    if (expression.kind == Expression::Kind::Exists || expression.kind == Expression::Kind::InSubquery)
        return subqueryTest(expression, isNegated);
    Term term = bind(expression);
    if (!term.isCondition() && term.type != Type::Boolean)
        m_source.fail("type", expression.range, text("a value stands where a condition is needed"),
                      text("compare it with something, or write is not null after it"));
    if (!term.isCondition())
        term = comparison("=", std::move(term), literal("true", Type::Boolean));
    return isNegated ? negated(std::move(term)) : term;
}

/// A union has a row if one of its selects has.
Term TermBinder::subqueryTest(const Expression& expression, bool isNegated)
{
    if (const syntax::Clauses& ending = expression.query->ending; ending.limit)
        m_source.fail("subquery", ending.range, text("a union in a subquery cannot have a limit"),
                      text("put each select in brackets, with a limit of its own"));
    const bool isIn = expression.kind == Expression::Kind::InSubquery;
    const Term sought = isIn ? value(expression.operands.front()) : Term();
    Terms tests;
    for (const syntax::Select& part : expression.query->parts) {
        Subquery subquery = m_bindSubquery(part, isIn ? Subquery::Use::In : Subquery::Use::Exists, expression.range);
        if (!isIn) {
            tests.push_back(isNegated ? negated(subquery.exists()) : subquery.exists());
        } else if (hasIdentity(sought) && hasIdentity(subquery.selected()) && !subquery.goesByValue()) {
            tests.push_back(subquery.contains(factOf(Term::Kind::Identity, subquery.selected().column),
                                              factOf(Term::Kind::Identity, sought.column), isNegated));
        } else {
            tests.push_back(subquery.contains(subquery.selected(), sought, isNegated));
        }
    }
    return junctionOf(isNegated ? Term::Kind::And : Term::Kind::Or, std::move(tests));
}

bool TermBinder::hasIdentity(const Term& term) const
{
    return term.kind == Term::Kind::Value && !m_tree.isValued(m_columns.columns[term.column].node);
}

Term TermBinder::comparable(const Expression& expression, Term::Kind fact)
{
    Term term = value(expression);
    return hasIdentity(term) ? factOf(fact, term.column) : term;
}

Term TermBinder::presenceOf(Term value) const
{
    if (!value.isColumn() || m_tree.isNillable(m_columns.columns[value.column].node))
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
    case Expression::Kind::String: return literal(expression.text, Type::Untyped);
    case Expression::Kind::Number: return readAs(Type::Number, literal(expression.text, Type::Untyped));
    case Expression::Kind::Boolean: return literal(expression.text, Type::Boolean);
    case Expression::Kind::Column: return m_tableaux.resolve(expression);
    case Expression::Kind::Star:
        m_source.fail("syntax", expression.range, text("* cannot stand here"), text("name a column"));
    case Expression::Kind::Operator: return operation(expression);
    case Expression::Kind::Call: return call(expression);
    case Expression::Kind::Case: return choice(Term::Kind::Case, expression);
    case Expression::Kind::Exists:
    case Expression::Kind::InSubquery: return condition(expression);
    case Expression::Kind::Subquery:
        if (expression.query->parts.size() > 1)
            m_source.fail("subquery", expression.range,
                          text("this subquery can have several rows, and one value is needed"),
                          text("select an aggregate such as min(…), add limit 1, or compare with in"));
        return m_bindSubquery(expression.query->parts.front(), Subquery::Use::Value, expression.range).value();
    }
    return {};
}

Term TermBinder::compared(const std::string& sign, const Expression& left, const Expression& right)
{
    Term a = value(left);
    Term b = value(right);
    if (hasIdentity(a) && hasIdentity(b))
        return comparison(sign, factOf(Term::Kind::Identity, a.column), factOf(Term::Kind::Identity, b.column));
    if (sign == "=" || sign == "!=") {
        readAsName(a, b, m_tree.schema());
        readAsName(b, a, m_tree.schema());
    }
    return comparison(sign, std::move(a), std::move(b));
}

/// The paper's value() and distinct(). A column is distinct by node anyway.
Term TermBinder::paperCall(const Expression& expression)
{
    const Expression& argument = expression.operands.front();
    if (expression.operands.size() != 1)
        m_source.fail("arguments", expression.range,
                      text("%1 does not take %2 arguments", expression.text, expression.operands.size()),
                      text("write %1(%2)", expression.text, "column"));
    if ((expression.isDistinct || expression.text == "distinct") && argument.kind != Expression::Kind::Column)
        m_source.fail("arguments", expression.range,
                      text("distinct() takes a column, and keeps each of its nodes once"),
                      text("to keep each value once, write select distinct"));
    Term term = value(argument);
    if (expression.text == "distinct" || !hasIdentity(term))
        return term;
    return {.kind = Term::Kind::Call, .operands = {std::move(term)}, .function = &functions::entry("concat")};
}

Term TermBinder::isNull(const Expression& operand)
{
    return negated(isPresent(presenceOf(value(operand))));
}

Term TermBinder::operation(const Expression& expression)
{
    const std::string& name = expression.text;
    const std::vector<Expression>& operands = expression.operands;
    std::vector<Term> parts;
    if (name == "and" || name == "or" || name == "not")
        return condition(expression);
    if (name == "in") {
        for (std::size_t i = 1; i < operands.size(); ++i)
            parts.push_back(compared("=", operands[0], operands[i]));
        return junctionOf(Term::Kind::Or, std::move(parts));
    }
    if (name == "between")
        return junctionOf(Term::Kind::And,
                          {compared(">=", operands[0], operands[1]), compared("<=", operands[0], operands[2])});
    if (name == "is null")
        return isNull(operands[0]);
    return functionCalled(name) ? call(expression) : compared(name, operands[0], operands[1]);
}

Term TermBinder::choice(Term::Kind kind, const Expression& expression)
{
    Term result{kind};
    for (const Expression& operand : expression.operands) {
        const bool isCondition =
            kind == Term::Kind::Case && result.operands.size() % 2 == 0 && &operand != &expression.operands.back();
        result.operands.push_back(isCondition ? condition(operand) : value(operand));
    }
    result.type = commonTypeOf(result.operands);
    result.reading = commonReadingOf(result.operands);
    if (result.operands.back().kind == Term::Kind::Null)
        result.operands.back().type = result.type;
    return result;
}

Term TermBinder::aggregate(const Expression& expression)
{
    const std::string& name = expression.text;
    const Expression& argument = expression.operands.front();
    Term operand = literal("1");
    if (name != "count" || argument.kind != Expression::Kind::Star || expression.isDistinct) {
        operand = withoutAggregate(name == "count" ? comparable(argument, Term::Kind::Identity) : value(argument),
                                   argument, name + "()");
    }
    if (name == "count")
        operand = expression.isDistinct ? groupingKeyOf(std::move(operand)) : presenceOf(std::move(operand));
    else if (name == "sum" || name == "avg")
        operand = readAs(Type::Number, std::move(operand));
    else
        operand = withPlainNumerals(std::move(operand));
    Term result = aggregateOf(name, std::move(operand));
    result.isDistinct = expression.isDistinct && !result.picks();
    return result;
}

Term TermBinder::joinedTexts(const Expression& expression)
{
    const std::vector<Expression>& arguments = expression.operands;
    if (arguments.size() != 2 || arguments.back().kind != Expression::Kind::String)
        m_source.fail("arguments", expression.range, text("string_agg takes a value and a separator in single quotes"),
                      text("write %1(%2)", expression.text, "value, ', '"));
    Term result =
        aggregateOf(expression.text, withoutAggregate(value(arguments.front()), arguments.front(), "string_agg()"));
    result.type = Type::Untyped;
    result.separator = arguments.back().text;
    result.isDistinct = expression.isDistinct;
    result.operands.front() = withMarks(result.operands.front(), result.isDistinct);
    return result;
}

Term TermBinder::call(const Expression& expression)
{
    const std::string& name = expression.text;
    const std::vector<Expression>& arguments = expression.operands;
    if (name == "string_agg")
        return joinedTexts(expression);
    if (name == "value" || name == "distinct")
        return paperCall(expression);
    const functions::Function* function = functionCalled(name);
    const bool isAggregate = std::ranges::count(aggregateNames, name) > 0;
    if (!function && !isAggregate) {
        const std::vector<std::string> names = functionNames();
        const std::optional<std::string> closest = closestName(name, names);
        m_source.fail("unknown-function", expression.range, text("there is no function %1", name),
                      closest ? text("did you mean %1?", *closest) : text("choose from: %1", joined(names, ", ")));
    }
    if (isAggregate ? arguments.size() != 1 : !function->takes(arguments.size()))
        m_source.fail("arguments", expression.range, text("%1 does not take %2 arguments", name, arguments.size()),
                      text("write %1(%2)", name, isAggregate ? "value" : function->synopsis()));
    if (isAggregate)
        return aggregate(expression);
    if (expression.isDistinct)
        m_source.fail("syntax", expression.range, text("only an aggregate takes distinct"), text("remove it"));
    if (function->evaluation == Evaluation::Missing)
        return isNull(arguments.front());
    if (function->evaluation != Evaluation::Strict)
        return choice(function->evaluation == Evaluation::If ? Term::Kind::Case : Term::Kind::Coalesce, expression);
    Term result{function->result == Type::Boolean ? Term::Kind::Test : Term::Kind::Call, function->result};
    result.function = function;
    for (const Expression& argument : arguments)
        result.operands.push_back(readAs(function->parameterType(result.operands.size()), value(argument)));
    return result;
}

} // namespace espalier::query
