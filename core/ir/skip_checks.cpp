#include "ir/skip_checks.h"

namespace espalier::ir {
namespace {

bool isOnlyTried(const Step& step)
{
    return step.isOptional || step.isNegated || step.isFolded;
}

class SkipFinder {
public:
    SkipFinder(const Rule& rule, ScopeId scope) : m_rule(rule), m_scope(scope), m_pattern(rule.scopes[scope].pattern)
    {
        for (const Expr* condition : rule.scopes[scope].expressions()) {
            for (const VariableId id : rule.inputsOf(*condition))
                m_compared.insert(id);
        }
    }

    void addTo(std::vector<SkipCheck>& checks, NodeId record) const
    {
        std::vector<NodeId> lacking;
        std::size_t branches = 0;
        if (record != Pattern::document && !m_pattern.nodes[record].isSingle)
            collect(record, lacking, branches);
        // With one branch and no row of its own, a step only leads to the nodes that are meant.
        if (!lacking.empty() && (m_pattern.nodes[record].ordersRows || branches > 1))
            checks.push_back(checkOf(record, lacking));
        for (const NodeId child : m_pattern.nodes[record].children) {
            if (!isOnlyTried(m_pattern.nodes[child]))
                addTo(checks, child);
        }
    }

private:
    /// The steps that must match for this one to.
    [[nodiscard]] std::vector<NodeId> requiredUnder(NodeId top) const
    {
        std::vector<NodeId> steps{top};
        for (std::size_t i = 0; i < steps.size(); ++i)
            std::ranges::copy_if(m_pattern.nodes[steps[i]].children, std::back_inserter(steps),
                                 [this](NodeId child) { return !isOnlyTried(m_pattern.nodes[child]); });
        return steps;
    }

    [[nodiscard]] bool onlyBindsValues(NodeId top) const
    {
        const std::vector<NodeId> steps = requiredUnder(top);
        return std::ranges::all_of(steps, [this](NodeId id) {
            const Step& step = m_pattern.nodes[id];
            const bool endsInVain = !step.value && requiredUnder(id).size() == 1;
            const bool hasNegation =
                std::ranges::any_of(step.children, [this](NodeId child) { return m_pattern.nodes[child].isNegated; });
            return step.axis <= Axis::Descendant && !step.alias && !endsInVain && !hasNegation &&
                   !(step.value && m_compared.contains(step.slot));
        });
    }

    void collect(NodeId parent, std::vector<NodeId>& lacking, std::size_t& branches) const
    {
        for (const NodeId child : m_pattern.nodes[parent].children) {
            const Step& step = m_pattern.nodes[child];
            if (isOnlyTried(step)) {
                branches += step.isNegated ? 0 : 1;
            } else if (onlyBindsValues(child)) {
                ++branches;
                if (!std::ranges::all_of(requiredUnder(child),
                                         [this](NodeId id) { return m_pattern.nodes[id].isRequired; }))
                    lacking.push_back(child);
            } else if (step.isSingle) {
                collect(child, lacking, branches);
            } else {
                branches += step.ordersRows ? 1 : 0;
            }
        }
    }

    [[nodiscard]] SkipCheck checkOf(NodeId record, const std::vector<NodeId>& lacking) const
    {
        SkipCheck check(m_rule, m_scope);
        check.record = record;
        check.path = m_pattern.pathTo(record);
        check.rows().isDistinct = false;
        check.node = check.nodeAt(m_scope, record);
        Exprs absences;
        Exprs names;
        for (const NodeId child : lacking) {
            const Step& step = m_pattern.nodes[child];
            check.rows().pattern.nodes[child].isOptional = true;
            check.children.emplace(step.spelling, step.where);
            const VariableId witness = step.value && !step.mayBeNil ? step.slot : check.nodeAt(m_scope, child);
            absences.push_back(isMissing(check.rule.variables[witness].use));
            names.push_back(call("if", {absences.back(), constant(step.spelling + ' '), constant("")}));
        }
        check.rows().filters.push_back(anyOf(std::move(absences)));
        names.push_back(constant(""));
        check.value = check.let("lacking", call("concat", std::move(names)));
        return check;
    }

    const Rule& m_rule;
    ScopeId m_scope;
    const Pattern& m_pattern;
    std::set<VariableId> m_compared;
};

} // namespace

std::vector<SkipCheck> skipChecksOf(const Rule& rule)
{
    std::vector<SkipCheck> checks;
    for (const ScopeId scope : rule.loops()) {
        if (!rule.scopes[scope].isOfCopy)
            SkipFinder(rule, scope).addTo(checks, Pattern::document);
    }
    return checks;
}

std::vector<Inquiry> rivalsOf(const SkipCheck& check, const Program& program)
{
    const std::vector<schema::ElementId>& wanted = check.rule.scopes[check.scope].pattern.nodes[check.record].elements;
    std::vector<Inquiry> rivals;
    for (const Rule& rule : program.rules) {
        for (const ScopeId scope : rule.loops()) {
            const Pattern& pattern = rule.scopes[scope].pattern;
            for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
                const Step& step = pattern.nodes[id];
                const bool hasRows = std::ranges::any_of(pattern.subtree(id), [&](NodeId each) {
                    return pattern.nodes[each].ordersRows || pattern.nodes[each].isCounted;
                });
                if (step.isAttribute || !hasRows ||
                    std::ranges::find_first_of(step.elements, wanted) == step.elements.end())
                    continue;
                Inquiry& rival = rivals.emplace_back(rule, scope);
                rival.node = rival.nodeAt(scope, id);
            }
        }
    }
    return rivals;
}

} // namespace espalier::ir
