#include "authoring/rule_graph.h"

#include "authoring/draft/draft.h"

#include <algorithm>

namespace espalier::authoring {
namespace {

class GraphReader {
public:
    GraphReader(const CheckedProject& project, const DraftRule& rule) : m_project(project), m_rule(rule) {}

    RuleGraph run()
    {
        for (const Side side : {Side::Source, Side::Target}) {
            for (const StepId id : m_rule.pattern(side).below()) {
                addNode({side, id});
                addEdge({side, id});
                addEqualities({side, id});
            }
            for (std::size_t number = 0; number < m_rule.clausesOf(side).size(); ++number)
                addClause({side, number});
        }
        return std::move(m_graph);
    }

private:
    [[nodiscard]] const DraftStep& at(StepRef step) const { return m_rule.pattern(step.side)[step.number]; }

    [[nodiscard]] StepRef nodeOf(StepRef step) const
    {
        return {step.side, m_rule.pattern(step.side).twinsOf(step.number).front()};
    }

    /// The node that first binds the variable, in the source or else on this side.
    [[nodiscard]] std::optional<StepRef> binderOf(const std::string& variable, Side side) const
    {
        if (const std::optional<StepId> origin = m_rule.originOf(variable))
            return nodeOf({Side::Source, *origin});
        const std::vector<StepId> binders = m_rule.pattern(side).binders(variable);
        return binders.empty() || m_rule.findLet(variable) ? std::nullopt
                                                           : std::optional(nodeOf({side, binders.front()}));
    }

    [[nodiscard]] std::optional<Diagnostic> problemIn(std::initializer_list<Range> ranges) const
    {
        std::optional<Diagnostic> worst;
        for (const Diagnostic& each : m_project.diagnostics()) {
            const auto holds = [&](Range range) {
                return each.where.offset >= range.begin && each.where.offset < range.end;
            };
            if (each.where.file == m_project.syntax().file && std::ranges::any_of(ranges, holds) &&
                (!worst || each.severity < worst->severity))
                worst = each;
        }
        return worst;
    }

    void addVariable(std::string_view name)
    {
        if (const std::string variable = '$' + std::string(name); std::ranges::count(m_graph.variables, variable) == 0)
            m_graph.variables.push_back(variable);
    }

    void addNode(StepRef ref)
    {
        const DraftStep& step = at(ref);
        if (nodeOf(ref) == ref)
            m_graph.nodes.push_back({.step = ref,
                                     .label = step.name,
                                     .alias = step.alias,
                                     .identity = step.identity,
                                     .isOptional = true,
                                     .range = step.nameRange});
        RuleGraph::Node& node = *std::ranges::find(m_graph.nodes, nodeOf(ref), &RuleGraph::Node::step);
        node.isShared = node.step != ref;
        node.isOptional = node.isOptional && step.isOptional;
        if (node.label == "*")
            node.label = step.name;
        for (const DraftStep::Position& position : step.positions)
            node.positions += (node.positions.empty() ? "" : ", ") + position.text;
        if (!node.problem)
            node.problem = problemIn({step.nameRange, step.termRange});

        const std::string variable(loneVariable(step.term));
        if (!variable.empty())
            addVariable(variable);
        if (!node.value.empty() || step.term.empty())
            return;
        node.value = (step.isToken ? "has " : "") + step.term;
        node.isInvented = ref.side == Side::Target &&
                          (step.term.starts_with("new ") ||
                           (!variable.empty() && !m_rule.originOf(variable) && !m_rule.findLet(variable)));
    }

    void addEdge(StepRef ref)
    {
        const DraftPattern& pattern = m_rule.pattern(ref.side);
        m_graph.edges.push_back({ref, nodeOf({ref.side, at(ref).parent}), nodeOf(ref), at(ref).axis,
                                 nodeOf({ref.side, pattern.holder(ref.number)})});
    }

    void addEqualities(StepRef ref)
    {
        for (const std::string& variable : variablesIn(at(ref).term)) {
            const std::optional<StepRef> binder = binderOf(variable, ref.side);
            const bool isCopy = ref.side == Side::Target || !loneVariable(at(ref).term).empty();
            if (binder && *binder != nodeOf(ref) && isCopy)
                m_graph.equalities.push_back({*binder, nodeOf(ref), ref});
        }
    }

    void addClause(ClauseRef ref)
    {
        const Clause& written = m_rule.clausesOf(ref.side)[ref.number];
        RuleGraph::Clause clause{ref, written.variable, written.expression};
        clause.range = written.range;
        clause.problem = problemIn({written.range});
        const std::vector<std::string> variables = variablesIn(written.expression);
        for (const std::string& variable : variables) {
            if (const std::optional<StepRef> binder = binderOf(variable, ref.side))
                clause.inputs.push_back(*binder);
        }
        if (written.isLet()) {
            addVariable(written.variable);
            for (const StepId id : m_rule.to.below()) {
                if (std::ranges::count(variablesIn(m_rule.to[id].term), written.variable) > 0)
                    clause.outputs.push_back(nodeOf({Side::Target, id}));
            }
        } else if (variables.size() == 2 && clause.inputs.size() == 2) {
            std::string bare = written.expression;
            std::erase(bare, ' ');
            for (const char* sign : {"=", "!="})
                clause.comparison += bare == '$' + variables[0] + sign + '$' + variables[1] ? sign : "";
        }
        m_graph.clauses.push_back(std::move(clause));
    }

    const CheckedProject& m_project;
    const DraftRule& m_rule;
    RuleGraph m_graph;
};

std::vector<std::string> labelsAlong(const Draft& draft, const DraftRule& rule, StepRef from, Axis axis)
{
    const NodePath& path = rule.pattern(from.side)[from.number].path;
    if (path.empty() && from.number != DraftPattern::document)
        return {};
    std::vector<std::string> labels;
    for (const OutlineNode& node : draft.resolver(from.side).candidates(path, axis))
        labels.push_back(draft.resolver(from.side).spelling(node));
    return labels;
}

} // namespace

RuleGraph graphOf(const CheckedProject& project, std::string_view rule)
{
    Draft draft(project);
    const DraftRule* found = draft.findRule(rule);
    return found ? GraphReader(project, *found).run() : RuleGraph();
}

std::vector<std::string> labelsAfter(const CheckedProject& project, std::string_view rule, StepRef step, Axis axis)
{
    Draft draft(project);
    const DraftRule* found = draft.findRule(rule);
    if (!found || !found->pattern(step.side).contains(step.number))
        return {};
    return labelsAlong(draft, *found, step, axis);
}

std::vector<std::string> labelsFor(const CheckedProject& project, std::string_view rule, StepRef step)
{
    Draft draft(project);
    const DraftRule* found = draft.findRule(rule);
    if (!found || !found->pattern(step.side).contains(step.number))
        return {};
    const DraftStep& own = found->pattern(step.side)[step.number];
    return labelsAlong(draft, *found, {step.side, own.parent}, own.axis);
}

} // namespace espalier::authoring
