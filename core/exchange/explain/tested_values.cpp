#include "exchange/explain/tested_values.h"

namespace espalier::exchange {
namespace {

class TestWalker {
public:
    TestWalker(const ir::Rule& rule, const std::function<bool(ir::VariableId)>& isOuter, TestedValues& found)
        : m_rule(rule), m_isOuter(isOuter), m_found(found)
    {
    }

    void lookAtTests(const ir::Scope& scope)
    {
        for (const ir::Step& step : scope.pattern.nodes) {
            if (step.test)
                lookAt(*step.test, Interest::Value);
        }
        for (const ir::Expr& filter : scope.filters)
            lookAt(filter, Interest::Value);
    }

private:
    void lookAt(const ir::Expr& expression, Interest interest)
    {
        if (const std::optional<ir::VariableId> id = expression.variable()) {
            lookAt(*id, interest);
        } else if (const auto* members = expression.as<ir::Expr::Members>()) {
            for (const ir::ScopeId stage : m_rule.stagesOf(members->scope))
                lookInto(m_rule.scopes[stage]);
            lookAt(members->member, interest);
        } else {
            for (std::size_t i = 0; i < expression.operands.size(); ++i)
                lookAt(expression.operands[i], interestIn(expression, i, interest));
        }
    }

    void lookInto(const ir::Scope& scope)
    {
        lookAtTests(scope);
        for (const ir::Step& step : scope.pattern.nodes) {
            if (step.origin)
                lookAt(*step.origin, Interest::Presence);
        }
        for (const ir::SortKey& key : scope.order)
            lookAt(key.value, Interest::Value);
        if (!scope.grouping)
            return;
        for (const ir::Expr& key : scope.grouping->keys)
            lookAt(key, Interest::Value);
        if (scope.grouping->start)
            lookAt(*scope.grouping->start, Interest::Value);
    }

    void lookAt(ir::VariableId id, Interest interest)
    {
        const ir::Variable& variable = m_rule.variables[id];
        if (!m_seen.emplace(id, interest).second)
            return;
        if (m_isOuter(id)) {
            m_found.outer.emplace(id, interest);
        } else if (variable.definition) {
            lookAt(*variable.definition, interest);
        } else if (variable.kind == ir::Variable::Kind::Gathered) {
            lookAt(m_rule.gatheredBy(id), interest);
        } else if (variable.kind == ir::Variable::Kind::Matched && variable.use.type != ir::Type::Node &&
                   interest == Interest::Value) {
            const ir::Pattern& pattern = m_rule.scopes[variable.scope].pattern;
            if (const auto& origin = pattern.nodes[variable.step].origin; origin && origin->type != ir::Type::Node) {
                lookAt(*origin, interest);
                return;
            }
            for (ir::Pattern& route : routesTo(pattern, variable.step)) {
                route.nodes.back().isCounted = route.nodes.back().ordersRows = true;
                m_found.routes.push_back(std::move(route));
            }
        }
    }

    [[nodiscard]] std::vector<ir::Pattern> routesTo(const ir::Pattern& pattern, ir::NodeId id) const
    {
        if (id == ir::Pattern::document)
            return std::vector<ir::Pattern>(1);
        const ir::Step& step = pattern.nodes[id];
        if (step.origin)
            return routesTo(*step.origin, step);
        std::vector<ir::Pattern> routes = routesTo(pattern, step.parent);
        for (ir::Pattern& route : routes)
            extend(route, step);
        return routes;
    }

    /// To all the nodes that the expression chooses from, which `start` goes on from.
    [[nodiscard]] std::vector<ir::Pattern> routesTo(const ir::Expr& nodes, const ir::Step& start) const
    {
        std::vector<ir::Pattern> routes;
        const auto* members = nodes.as<ir::Expr::Members>();
        const std::optional<ir::VariableId> id = members ? members->member : nodes.variable();
        if (!id) {
            for (const ir::Expr& operand : nodes.operands) {
                if (operand.type == ir::Type::Node)
                    std::ranges::move(routesTo(operand, start), std::back_inserter(routes));
            }
            return routes;
        }
        const ir::Variable& variable = m_rule.variables[*id];
        if (m_isOuter(*id)) {
            extend(routes.emplace_back(), start);
            routes.back().nodes.back().origin = variable.use;
            return routes;
        }
        if (variable.kind == ir::Variable::Kind::Matched)
            return routesTo(m_rule.scopes[variable.scope].pattern, variable.step);
        return routesTo(variable.definition ? *variable.definition : m_rule.gatheredBy(*id), start);
    }

    static void extend(ir::Pattern& route, ir::Step step)
    {
        step.parent = route.nodes.size() - 1;
        step.children.clear();
        step.alias.reset();
        step.value.reset();
        step.test.reset();
        step.isOptional = step.isNegated = step.isFolded = step.isCounted = step.ordersRows = false;
        route.add(std::move(step));
    }

    const ir::Rule& m_rule;
    const std::function<bool(ir::VariableId)>& m_isOuter;
    TestedValues& m_found;
    std::set<std::pair<ir::VariableId, Interest>> m_seen;
};

} // namespace

Interest interestIn(const ir::Expr& expression, std::size_t operand, Interest asked)
{
    if (expression.calls(ir::Evaluation::Missing) || expression.calls("exists") || expression.calls("count"))
        return Interest::Presence;
    const auto* call = expression.as<ir::Expr::Call>();
    const bool passesOn = expression.calls(ir::Evaluation::Coalesce) ||
                          (expression.calls(ir::Evaluation::If) && operand > 0) ||
                          (call && call->function->yield == functions::Function::Yield::Member && operand == 0);
    return passesOn ? asked : Interest::Value;
}

TestedValues::TestedValues(const ir::Rule& rule, ir::ScopeId scope, const std::function<bool(ir::VariableId)>& isOuter)
{
    TestWalker(rule, isOuter, *this).lookAtTests(rule.scopes[scope]);
}

} // namespace espalier::exchange
