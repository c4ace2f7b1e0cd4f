#include "ir/bind/expression_binder.h"

#include "base/stated_limits.h"
#include "ir/bind/call_binder.h"
#include "ir/bind/path_binder.h"

namespace espalier::ir {

using language::Expression;
using Kind = Expression::Kind;

ExpressionBinder::ExpressionBinder(RuleBuilder& builder, const Definitions& definitions)
    : m_builder(&builder), m_definitions(&definitions)
{
    for (const Parameter& parameter : builder.program.parameters)
        declare(parameter.name, operandOf({Expr::Parameter{parameter.name}}));
    m_ownNames.clear();
}

ExpressionBinder ExpressionBinder::inner(language::Range where) const
{
    ExpressionBinder inside = *this;
    inside.m_scope = m_builder->open({.parent = m_scope, .where = problems().tree().span(where)});
    inside.m_ownNames.clear();
    return inside;
}

ExpressionBinder ExpressionBinder::apart() const
{
    ExpressionBinder body(*m_builder, *m_definitions);
    body.m_scope = m_scope;
    body.m_position = m_position;
    return body;
}

ExpressionBinder ExpressionBinder::called(const Expression& call, const std::vector<language::Word>& parameters) const
{
    ExpressionBinder body = apart();
    body.m_callDepth = m_callDepth + 1;
    limits::callDepth.enforce(body.m_callDepth, problems().tree().span(call.range));
    limits::variableCount.enforce(++m_builder->callCount, problems().tree().span(call.range));
    std::vector<Expansion>& expansions = m_builder->rule.expansions;
    const std::size_t own = expansions.size();
    expansions.push_back({call.text});
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const auto noted = [&expansions, own, name = parameters[i].text](const Expr& taken) {
            expansions[own].arguments.emplace_back(name, taken);
            return taken;
        };
        Operand argument = operand(call.operands[i]);
        if (!argument.isPath)
            argument = operandOf(m_builder->keep(argument.values()));
        for (Operand::Source* side : {&argument.nodes, &argument.values}) {
            if (*side)
                *side = once([noted, source = *side] { return noted(source()); });
        }
        body.declare(parameters[i].text, std::move(argument));
    }
    return body;
}

const Operand* ExpressionBinder::find(const std::string& name) const
{
    const auto found = m_visible.find(name);
    return found == m_visible.end() ? nullptr : found->second.get();
}

void ExpressionBinder::declare(const std::string& name, Operand operand)
{
    m_visible[name] = std::make_shared<const Operand>(std::move(operand));
    if (std::ranges::count(m_ownNames, name) == 0)
        m_ownNames.push_back(name);
}

void ExpressionBinder::introduce(const language::Word& name, Operand operand)
{
    if (find(name.text))
        problems().error("redefined", name.range, text("$%1 already has a value", name.text),
                         text("choose another name"));
    else
        declare(name.text, std::move(operand));
}

void ExpressionBinder::define(const language::LetClause& let)
{
    Operand value = operand(let.value);
    if (!value.isPath && !value.values().isSequence())
        value = operandOf(m_builder->define(m_scope, let.variable.text, valueOf(value, let.value, Use::Term)));
    introduce(let.variable, std::move(value));
}

void ExpressionBinder::countRows()
{
    m_position = once([builder = m_builder, scope = m_scope] {
        builder->rule.scopes[scope].position = builder->rule.variables.size();
        return builder->rule.declare(
            {.kind = Variable::Kind::Position, .scope = scope, .use = {.type = Type::Number, .isCanonical = true}});
    });
}

Operand ExpressionBinder::operand(const Expression& written) const
{
    switch (written.kind) {
    case Kind::String: return operandOf(constant(written.text));
    case Kind::Number: return operandOf(readAs(Type::Number, constant(written.text)));
    case Kind::Variable: return variable(written);
    case Kind::Operator: return operandOf(operation(written));
    case Kind::New: return operandOf(inventionOf(written));
    case Kind::Path: return bindPath(*written.path, *this);
    case Kind::For: return bindComprehension(written, *this);
    case Kind::Member: return bindMember(written, *this);
    case Kind::Call: break;
    }
    if (written.text != "position" || !written.operands.empty())
        return bindCall(written, *this);
    if (!m_position)
        problems().error("no-position", written.range, text("position() counts a loop only after its clauses"),
                         text("use it in what the loop makes, as in: if (position() <= 3) then …"));
    return operandOf(m_position ? m_position() : constant("1", Type::Number));
}

Expr ExpressionBinder::bind(const Expression& written, Use use) const
{
    return valueOf(operand(written), written, use);
}

Expr ExpressionBinder::valueOf(const Operand& operand, const Expression& written, Use use) const
{
    if (operand.isAlias && m_builder->side == Side::Target) {
        problems().error("node-as-value", written.range, text("$%1 names a node, not a value", written.text),
                         text("bind the node's value with = $value"));
        return constant({});
    }
    Expr value = operand.values();
    value.range = written.range;
    if (value.isSequence())
        value = m_builder->keep(theOnly(std::move(value)));
    value.range = written.range;
    if (use == Use::Value && value.mayBeNull && written.kind == Kind::Variable)
        problems().error("null-as-value", written.range,
                         text("$%1 is an invented value, so it cannot be compared or computed with", written.text),
                         text("use it as the value of a step in \"to\""));
    else if (use == Use::Value && value.mayBeNull)
        problems().error("null-as-value", written.range,
                         text("an invented value is unknown, so it cannot be compared or computed with"),
                         text("use \"new\" as the value of a step in \"to\""));
    return value;
}

Expr ExpressionBinder::condition(const Expression& written) const
{
    const Operand tested = operand(written);
    const auto isBoolean = [&] {
        if (tested.isAttribute || !tested.nodes)
            return tested.values().type == Type::Boolean;
        return !tested.at.seats.empty() && std::ranges::all_of(tested.at.seats, [this](const Seat& seat) {
            const schema::Schema& schema = m_builder->documentType()->schema();
            const schema::Type& type = schema.typeOf(seat.first);
            return type.content == schema::Content::Text && functions::typeOf(*type.value, schema) == Type::Boolean;
        });
    };
    Expr holds = tested.isPath && !isBoolean() ? m_builder->exists(tested.members())
                                               : truthOf(valueOf(tested, written, Use::Value));
    holds.range = written.range;
    return holds;
}

void ExpressionBinder::filter(const std::vector<language::WhereClause>& clauses) const
{
    for (const language::WhereClause& clause : clauses) {
        for (const Expression* conjunct : clause.condition.conjuncts())
            m_builder->addFilter(m_scope, condition(*conjunct));
    }
}

bool ExpressionBinder::lacksText(const Operand& operand) const
{
    return operand.hasElements() && std::ranges::none_of(operand.at.seats, [this](const Seat& seat) {
               return m_builder->documentType()->shapes->of(seat.first).holdsText;
           });
}

Operand ExpressionBinder::variable(const Expression& written) const
{
    const std::string& name = written.text;
    if (const Operand* known = find(name))
        return *known;
    std::vector<std::string> names;
    for (const auto& entry : m_visible)
        names.push_back('$' + entry.first);
    const bool looksLikeSubtraction = find(name.substr(0, name.find('-'))) != nullptr;
    problems().unknown("unbound-variable", {'$' + name, written.range}, text("$%1 has no value here", name),
                       looksLikeSubtraction ? std::vector<std::string>() : names,
                       looksLikeSubtraction ? text("to subtract, put spaces around the -")
                       : m_callDepth > 0    ? text("make it a parameter, and pass it in")
                                            : text("bind it in \"from\", as in name = $%1", name));
    return unknownOperand();
}

Expr ExpressionBinder::operation(const Expression& written) const
{
    const functions::Function* function = functions::findOperator(written.text);
    if (!function)
        return comparisonOf(written);
    Exprs arguments;
    for (const Expression& each : written.operands)
        arguments.push_back(function->result == Type::Boolean ? condition(each) : bind(each, Use::Value));
    if (written.text == "-" && arguments.size() == 1)
        arguments.insert(arguments.begin(), constant("0", Type::Number));
    return call(*function, std::move(arguments));
}

Expr ExpressionBinder::comparisonOf(const Expression& written) const
{
    const std::array sides{operand(written.operands.front()), operand(written.operands.back())};
    const bool comparesNodes = std::ranges::all_of(sides, &Operand::isAlias) ||
                               std::ranges::all_of(sides, [this](const Operand& side) { return lacksText(side); });
    const auto sideAt = [&](std::size_t i) {
        return valueOf(comparesNodes ? Operand{sides.at(i).nodes} : sides.at(i), written.operands[i], Use::Value);
    };
    Expr left = sideAt(0);
    return comparison(written.text, std::move(left), sideAt(1));
}

Expr ExpressionBinder::inventionOf(const Expression& written) const
{
    Exprs arguments;
    for (const Expression& each : written.operands) {
        // A variable for a node stands for that node. A path to a value stands for the value, as a key does.
        const Operand argument = operand(each);
        const bool isNode = argument.nodes && (each.kind == Kind::Variable || lacksText(argument));
        arguments.push_back(valueOf(isNode ? Operand{argument.nodes} : argument, each, Use::Term));
    }
    return invention(written.text, std::move(arguments));
}

} // namespace espalier::ir
