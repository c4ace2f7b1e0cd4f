#include "synthesis/flat_sources.h"

namespace espalier::synthesis {
namespace {

class SourceFlattener {
public:
    explicit SourceFlattener(const ir::Rule& rule) : m_rule(rule), m_flat{rule.name, rule.where}
    {
        for (const ir::Scope& scope : rule.scopes) {
            for (const ir::NodeId step : scope.pattern.nodes[ir::Pattern::document].children)
                add(scope.pattern, step, ir::Pattern::document);
        }
    }

    ir::Rule take() { return std::move(m_flat); }

private:
    void add(const ir::Pattern& pattern, ir::NodeId id, ir::NodeId parent)
    {
        const ir::Step& step = pattern.nodes[id];
        if (step.isNegated || step.facet != ir::Step::Facet::None || !step.alternatives.empty())
            return;
        const std::optional<ir::NodeId> own = step.origin ? stepOf(*step.origin) : stepFor(step, parent);
        if (!own)
            return;
        if (step.alias)
            m_steps.emplace(*step.alias, *own);
        if (step.value && !step.value->isToken && !steps()[*own].value)
            giveValue(step, *own);
        for (const ir::NodeId child : step.children)
            add(pattern, child, *own);
    }

    std::vector<ir::Step>& steps() { return m_flat.scopes.front().pattern.nodes; }

    [[nodiscard]] std::optional<ir::NodeId> stepOf(const ir::Expr& origin) const
    {
        const auto known = origin.variable() ? m_steps.find(*origin.variable()) : m_steps.end();
        return known == m_steps.end() ? std::nullopt : std::optional(known->second);
    }

    /// Two paths to a child that the schema has once lead to one step.
    ir::NodeId stepFor(const ir::Step& step, ir::NodeId parent)
    {
        for (const ir::NodeId sibling : steps()[parent].children) {
            const ir::Step& other = steps()[sibling];
            if ((step.isSingle || step.isAttribute || parent == ir::Pattern::document) && step.axis == other.axis &&
                step.spelling == other.spelling)
                return sibling;
        }
        ir::Step flat{{.parent = parent,
                       .axis = step.axis,
                       .isAttribute = step.isAttribute,
                       .name = step.name,
                       .spelling = step.spelling,
                       .elements = step.elements,
                       .where = step.where}};
        flat.isSingle = step.isSingle;
        flat.isRequired = step.isRequired;
        return m_flat.scopes.front().pattern.add(std::move(flat));
    }

    void giveValue(const ir::Step& step, ir::NodeId own)
    {
        if (step.value->term.as<ir::Expr::Constant>()) {
            steps()[own].value = step.value;
            return;
        }
        const ir::Expr use = m_flat.declare({.name = std::to_string(m_flat.variables.size() + 1),
                                             .step = own,
                                             .use = {.type = m_rule.variables[step.slot].use.type}});
        steps()[own].value = ir::NodeValue{.term = use};
        steps()[own].slot = *use.variable();
        m_flat.scopes.front().matched.push_back(*use.variable());
    }

    const ir::Rule& m_rule;
    ir::Rule m_flat;
    std::map<ir::VariableId, ir::NodeId> m_steps; ///< That the node variables stand for.
};

} // namespace

ir::Program flatSourcesOf(const ir::Program& mapping)
{
    ir::Program flat{.source = mapping.source, .target = mapping.target};
    for (const ir::Rule& rule : mapping.rules)
        flat.rules.push_back(SourceFlattener(rule).take());
    return flat;
}

} // namespace espalier::synthesis
