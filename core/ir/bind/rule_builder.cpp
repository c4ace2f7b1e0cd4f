#include "ir/bind/rule_builder.h"

#include "base/stated_limits.h"

namespace espalier::ir {

RuleBuilder::RuleBuilder(Rule& built, const Program& schemas, Side matched, Problems& found)
    : rule(built), program(schemas), side(matched), problems(found)
{
    rule.scopes.front().where = rule.where;
    m_resolvers.emplace_back(program, side, problems);
}

ScopeId RuleBuilder::open(Scope scope)
{
    limits::loopCount.enforce(rule.scopes.size(), scope.where);
    rule.scopes.push_back(std::move(scope));
    m_resolvers.emplace_back(program, side, problems);
    return rule.scopes.size() - 1;
}

ScopeId RuleBuilder::openAfter(ScopeId input, const Span& where)
{
    return open({.parent = rule.scopes[input].parent, .where = where, .input = input});
}

NodeId RuleBuilder::addStart(ScopeId scope, const Expr& origin, Whereabouts at, const language::Step* details)
{
    Step start{{.spelling = std::move(at.path), .where = rule.scopes[scope].where}};
    start.origin = keep(origin);
    return resolver(scope).graft(std::move(start), std::move(at.seats), details);
}

bool RuleBuilder::hasRoom(ScopeId scope)
{
    // With lineage a step can take three of SQLite's 2,000 columns, and its value one or two more.
    constexpr std::size_t mostSteps = 350;
    return resolver(scope).pattern().nodes.size() < mostSteps;
}

NodeId RuleBuilder::fold(ScopeId scope, Step folded, Seats seats)
{
    for (const NodeId id : step(scope, folded.parent).children) {
        const Step& known = step(scope, id);
        if (known.isFolded && known.spelling == folded.spelling && known.name.uri == folded.name.uri &&
            known.positions == folded.positions)
            return id;
    }
    folded.isFolded = folded.isOptional = true;
    return resolver(scope).graft(std::move(folded), std::move(seats));
}

bool RuleBuilder::mayBeAbsent(ScopeId scope, NodeId id)
{
    return id != Pattern::document && (step(scope, id).isOptional || mayBeAbsent(scope, step(scope, id).parent));
}

Expr RuleBuilder::declareAt(ScopeId scope, NodeId id, const std::string& name, Type type)
{
    const bool mayBeMissing = mayBeAbsent(scope, id) || (type != Type::Node && step(scope, id).mayBeNil);
    return rule.declare({name,
                         Variable::Kind::Matched,
                         scope,
                         id,
                         {.type = type, .cardinality = mayBeMissing ? Cardinality::Optional : Cardinality::One}});
}

Expr RuleBuilder::nodeAt(ScopeId scope, NodeId id, const std::string& name)
{
    Step& own = step(scope, id);
    if (!own.alias) {
        own.alias = declareAt(scope, id, name, Type::Node).variable();
        rule.scopes[scope].matched.push_back(*own.alias);
    }
    return rule.variables[*own.alias].use;
}

Expr RuleBuilder::valueAt(ScopeId scope, NodeId id, const std::string& name)
{
    Step& own = step(scope, id);
    if (!own.value) {
        const bool isValue = own.origin && own.origin->type != Type::Node;
        const bool isText = own.facet == Step::Facet::OwnText;
        own.slot =
            *declareAt(scope, id, name, isValue ? own.origin->type : resolver(scope).typeOf(id, false)).variable();
        Expr& use = rule.variables[own.slot].use;
        use.isCanonical = isValue && own.origin->isCanonical;
        if (isText && own.isFolded)
            use.cardinality = Cardinality::Many;
        own.value = {isText && !own.isFolded, use};
    }
    if (std::vector<VariableId>& matched = rule.scopes[scope].matched; std::ranges::count(matched, own.slot) == 0)
        matched.push_back(own.slot);
    return rule.variables[own.slot].use;
}

Expr RuleBuilder::keep(Expr value)
{
    // A query has no tables of lets.
    if (value.variable() || value.as<Expr::Constant>() || value.as<Expr::Parameter>() || side == Side::Target)
        return value;
    // A scope has a greater number than all that it can see.
    ScopeId scope = 0;
    for (const VariableId id : value.variables())
        scope = std::max(scope, rule.variables[id].scope);
    for (const VariableId let : rule.scopes[scope].lets) {
        if (const Variable& known = rule.variables[let]; known.name.empty() && known.definition == value)
            return known.use;
    }
    return define(scope, {}, value);
}

Expr RuleBuilder::define(ScopeId scope, const std::string& name, const Expr& value)
{
    limits::variableCount.enforce(rule.variables.size(), rule.where);
    rule.scopes[scope].lets.push_back(rule.variables.size());
    return rule.declare({name, Variable::Kind::Let, scope, 0, value, value});
}

Expr RuleBuilder::members(ScopeId last, const Expr& member, Cardinality cardinality)
{
    const std::vector<ScopeId> stages = rule.stagesOf(last);
    const auto isInside = [&](VariableId id) { return std::ranges::count(stages, rule.variables[id].scope) > 0; };
    const std::optional<VariableId> given = member.variable();
    const VariableId taken = given && isInside(*given) ? *given : *define(last, {}, member).variable();
    std::vector<VariableId> open{taken};
    for (const ScopeId stage : stages) {
        publish(stage);
        for (const Expr* each : rule.scopes[stage].expressions())
            std::ranges::copy(each->variables(), std::back_inserter(open));
        for (const Step& each : rule.scopes[stage].pattern.nodes) {
            if (each.alias)
                open.push_back(*each.alias);
        }
    }
    Expr sequence{.form = Expr::Members{last, taken},
                  .type = member.type,
                  .cardinality = member.isSequence() ? Cardinality::Many : cardinality,
                  .isCanonical = member.isCanonical};
    std::set<VariableId> seen;
    for (std::size_t i = 0; i < open.size(); ++i) {
        const Variable& variable = rule.variables[open[i]];
        if (!seen.insert(open[i]).second)
            continue;
        if (!isInside(open[i]))
            sequence.operands.push_back(variable.use);
        else if (variable.definition)
            std::ranges::copy(variable.definition->variables(), std::back_inserter(open));
    }
    return sequence.isSequence() ? sequence : keep(std::move(sequence));
}

Expr RuleBuilder::hasRow(ScopeId last)
{
    return exists(members(last, constant("row")));
}

Expr RuleBuilder::exists(const Expr& value)
{
    if (value.isSequence())
        return keep(call("exists", {value}));
    return value.mayBeMissing() ? isPresent(value) : constant("true", Type::Boolean);
}

void RuleBuilder::addFilter(ScopeId scope, Expr filter)
{
    for (std::size_t i = 0; i < 2 && filter.compares("="); ++i) {
        const std::optional<VariableId> id = filter.operands[i].unconverted().variable();
        if (!id || rule.variables[*id].kind != Variable::Kind::Matched || rule.variables[*id].scope != scope)
            continue;
        std::vector<NodeId> folded;
        NodeId top = rule.variables[*id].step;
        for (; step(scope, top).isFolded; top = step(scope, top).parent)
            folded.push_back(top);
        for (const NodeId each : folded)
            step(scope, each).isOptional = mayBeAbsent(scope, top);
    }
    rule.scopes[scope].filters.push_back(std::move(filter));
}

void RuleBuilder::publish(ScopeId scope)
{
    rule.scopes[scope].pattern = resolver(scope).pattern();
}

void RuleBuilder::finish()
{
    for (ScopeId scope = 0; scope < rule.scopes.size(); ++scope)
        publish(scope);
}

} // namespace espalier::ir
