#include "ir/inquiry.h"

namespace espalier::ir {

Inquiry::Inquiry(const Rule& asked, ScopeId start)
    : rule{.name = asked.name, .where = asked.where, .variables = asked.variables, .scopes = asked.scopes}, scope(start)
{
}

void Inquiry::descend(ScopeId last)
{
    const ScopeId parent = scope;
    for (const ScopeId stage : rule.stagesOf(last)) {
        Scope copy = rule.scopes[stage];
        copy.parent = parent;
        copy.input = copy.input ? std::optional(scope) : std::nullopt;
        scope = rule.scopes.size();
        rule.scopes.push_back(std::move(copy));
    }
}

VariableId Inquiry::let(const std::string& name, const Expr& definition)
{
    rows().lets.push_back(rule.variables.size());
    return *rule.declare({name, Variable::Kind::Let, scope, 0, definition, definition}).variable();
}

std::optional<ScopeId> Inquiry::ownerOf(VariableId variable) const
{
    std::optional<ScopeId> owner = scope;
    while (owner && !rule.scopes[*owner].binds(variable))
        owner = rule.scopes[*owner].above();
    return owner;
}

VariableId Inquiry::nodeAt(ScopeId owner, NodeId step)
{
    Scope& own = rule.scopes[owner];
    std::optional<VariableId>& alias = own.pattern.nodes[step].alias;
    if (!alias) {
        const Expr use{.type = Type::Node, .cardinality = Cardinality::Optional};
        alias = rule.declare({"node", Variable::Kind::Matched, owner, step, use}).variable();
        own.matched.push_back(*alias);
    }
    return *alias;
}

void Inquiry::nameNode(VariableId matched)
{
    const std::optional<ScopeId> owner = ownerOf(matched);
    if (!owner || rule.variables[matched].kind != Variable::Kind::Matched)
        return;
    const NodeId id = rule.variables[matched].step;
    Scope& own = rule.scopes[*owner];
    path = own.pattern.pathTo(id);
    if (const std::optional<Expr>& origin = own.pattern.nodes[id].origin; origin && origin->type != Type::Node)
        return;
    own.pattern.nodes[id].isCounted = !own.isDistinct && !own.pattern.nodes[id].isFolded;
    node = nodeAt(*owner, id);
}

Inquiry inquiryFor(const Misfit& misfit, const Rule& rule)
{
    Inquiry inquiry(rule, misfit.scope);
    std::ranges::copy(misfit.conditions, std::back_inserter(inquiry.rows().filters));
    inquiry.node = misfit.node;
    return inquiry;
}

} // namespace espalier::ir
