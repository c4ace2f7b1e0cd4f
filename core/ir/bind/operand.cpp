#include "ir/bind/operand.h"

namespace espalier::ir {
namespace {

/// A scope with a row for each of the nodes, and the step that has them.
std::pair<ScopeId, NodeId> scopeOver(RuleBuilder& builder, ScopeId parent, const Expr& nodes, const Whereabouts& at)
{
    const ScopeId scope = builder.open({.parent = parent, .where = builder.rule.scopes[parent].where});
    const NodeId start = builder.addStart(scope, nodes, at);
    builder.step(scope, start).isCounted = true;
    return {scope, start};
}

} // namespace

Operand::Source once(Operand::Source source)
{
    return [source = std::move(source), known = std::make_shared<std::optional<Expr>>()] {
        if (!*known)
            *known = source();
        return **known;
    };
}

Operand operandOf(Expr value)
{
    return {[value = std::move(value)] { return value; }};
}

Operand unknownOperand()
{
    return {[] { return constant({}); }, [] { return constant({}, Type::Node); }};
}

Operand operandAt(RuleBuilder& builder, ScopeId scope, NodeId step, const std::string& name)
{
    const Step& own = builder.step(scope, step);
    const bool isValue = own.origin && own.origin->type != Type::Node;
    Operand operand{.values = [&builder, scope, step, name] { return builder.valueAt(scope, step, name); },
                    .at = builder.resolver(scope).whereabouts(step),
                    .isPath = !isValue,
                    .isAttribute = own.isAttribute};
    if (own.isAttribute && own.facet == Step::Facet::None) {
        // It is missing where the value is.
        operand.names = [values = operand.values, name = std::string(xml::localPartOf(own.name.local.value_or("")))] {
            return call("concat", {constant(name), call("substring", {values(), constant("1"), constant("0")})});
        };
    }
    if (isValue || own.isAttribute)
        return operand;
    operand.nodes = [&builder, scope, step, name] { return builder.nodeAt(scope, step, name); };
    // Such a step has a token in its slot, and not the whole value.
    const std::optional<language::ValueTest>& written = builder.resolver(scope).written(step).value;
    return written && written->isToken ? operandOfNodes(builder, scope, operand.nodes, operand.at) : operand;
}

Operand operandOfNodes(RuleBuilder& builder, ScopeId scope, const Operand::Source& nodes, const Whereabouts& at)
{
    const auto values = [&builder, scope, nodes, at] {
        const Expr origin = nodes();
        const auto [inner, start] = scopeOver(builder, scope, origin, at);
        return builder.members(inner, builder.valueAt(inner, start),
                               std::max(origin.cardinality, Cardinality::Optional));
    };
    return {once(values), nodes, at, true};
}

Operand transformed(Operand operand, const std::function<Expr(const Expr&)>& change)
{
    for (Operand::Source* source : {&operand.values, &operand.nodes, &operand.names}) {
        if (*source)
            *source = once([change, inner = *source] { return change(inner()); });
    }
    operand.isAlias = false;
    if (operand.isAttribute)
        operand.nodes = {};
    return operand;
}

std::optional<std::pair<ScopeId, NodeId>> stepOf(const RuleBuilder& builder, const Expr& node)
{
    const std::optional<VariableId> id = node.variable();
    if (!id || builder.rule.variables[*id].kind != Variable::Kind::Matched)
        return std::nullopt;
    return std::pair(builder.rule.variables[*id].scope, builder.rule.variables[*id].step);
}

Expr facetOf(RuleBuilder& builder, ScopeId scope, const Expr& node, const Whereabouts& at, Step::Facet facet)
{
    constexpr std::array spellings{"", "local-name()", "text()", "text-before()", "text-at-end()"};
    const auto known = stepOf(builder, node);
    const auto [host, owner] = known ? *known : scopeOver(builder, scope, node, at);
    Step step{{.parent = owner,
               .isAttribute = true,
               .spelling = spellings.at(static_cast<std::size_t>(facet)),
               .where = builder.rule.scopes[scope].where}};
    step.name.local = step.spelling;
    step.facet = facet;
    const Expr value = builder.valueAt(host, builder.fold(host, std::move(step), at.seats));
    return known ? value : builder.members(host, value, Cardinality::Optional);
}

} // namespace espalier::ir
