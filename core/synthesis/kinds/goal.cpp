#include "synthesis/kinds/goal.h"

#include "base/text_tools.h"
#include "ir/printer.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using ir::Axis;
using ir::Emit;
using ir::Expr;
using ir::Node;
using ir::NodeId;
using Outline = ir::Tree<Node>;

/// For each step, the first step that is the same element. An attribute counts as its owner.
std::vector<NodeId> firstOfSameNode(const Outline& pattern, const std::vector<bool>& kept)
{
    std::vector<NodeId> first(pattern.nodes.size());
    std::map<ir::VariableId, NodeId> named;
    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        const Node& node = pattern.nodes[id];
        first[id] = node.isAttribute && node.axis == Axis::Child ? first[node.parent] : id;
        if (!kept[id] || !node.alias)
            continue;
        const NodeId other = first[named.try_emplace(*node.alias, id).first->second];
        const NodeId own = first[id];
        std::ranges::replace(first, std::max(own, other), std::min(own, other));
    }
    return first;
}

/// A variable that stands once asks only that there is a value.
void forgetLoneVariables(Goal& goal)
{
    std::map<Operand, int> uses;
    for (const Atom& condition : goal.conditions)
        uses[condition.left] = uses[condition.right] = 2;
    for (const bool isCounted : {false, true}) {
        for (Goal::Vertex& vertex : goal.vertices) {
            for (Goal::Need& need : vertex.needs) {
                if (!need.value || need.value->form != Operand::Form::Variable)
                    continue;
                if (!isCounted)
                    ++uses[*need.value];
                else if (uses[*need.value] == 1 && !need.isToken)
                    need.value.reset();
            }
        }
    }
}

} // namespace

bool Goal::isCyclic() const
{
    std::vector<Edge> left = edges;
    for (std::size_t before = 0; !left.empty() && before != left.size();) {
        before = left.size();
        std::vector<bool> isEntered(vertices.size());
        for (const Edge& edge : left)
            isEntered[edge.to] = true;
        std::erase_if(left, [&](const Edge& edge) { return !isEntered[edge.from]; });
    }
    return !left.empty();
}

bool Goal::isInInequality(Operand operand) const
{
    return std::ranges::any_of(conditions, [&](const Atom& atom) {
        return atom.form == Atom::Form::Differ && (atom.left == operand || atom.right == operand);
    });
}

Goal goalOf(const Outline& pattern, const std::function<bool(NodeId)>& isKept,
            const std::function<std::optional<Operand>(const Expr&, Goal&)>& operandOf)
{
    using Form = Goal::Edge::Form;
    std::vector<bool> kept(pattern.nodes.size(), true);
    for (NodeId id = 1; id < pattern.nodes.size(); ++id)
        kept[id] = kept[pattern.nodes[id].parent] && isKept(id);
    const std::vector<NodeId> first = firstOfSameNode(pattern, kept);

    Goal goal;
    std::vector<VertexId> vertexOf(pattern.nodes.size());
    std::vector<Goal::Edge> fromAbove(pattern.nodes.size());
    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        const Node& node = pattern.nodes[id];
        if (!kept[id])
            continue;
        vertexOf[id] = first[id] == id ? goal.vertices.size() : vertexOf[first[id]];
        if (first[id] == id)
            goal.vertices.push_back({.step = id});
        const VertexId own = vertexOf[id];
        const VertexId before = vertexOf[node.parent];
        if (node.axis == Axis::NextSibling || node.axis == Axis::LaterSibling) {
            goal.edges.push_back({node.axis == Axis::NextSibling ? Form::Next : Form::Later, before, own});
            fromAbove[id] = {fromAbove[node.parent].form, fromAbove[node.parent].from, own};
        } else {
            fromAbove[id] = {node.axis == Axis::Child ? Form::Child
                             : node.isAttribute       ? Form::SelfOrBelow
                                                      : Form::Below,
                             before, own};
        }
        if (!node.isAttribute || node.axis != Axis::Child)
            goal.edges.push_back(fromAbove[id]);
        if (!node.isAttribute)
            goal.vertices[own].names.push_back(node.name);
        if (node.isAttribute || node.value) {
            const std::optional<Operand> value = node.value ? operandOf(node.value->term, goal) : std::nullopt;
            goal.vertices[own].needs.push_back({node.isAttribute ? std::optional(node.name) : std::nullopt, value,
                                                node.value && node.value->isToken, id});
        }
    }
    return goal;
}

RuleForm::RuleForm(const ir::Rule& rule) : m_rule(&rule)
{
    for (const Emit& node : rule.to.nodes) {
        if (node.value && isComputed(node.value->term))
            addColumn(node.value->term);
    }
    for (const Expr& condition : rule.targetConditions) {
        for (const Expr& side : condition.operands) {
            if (isComputed(side))
                addColumn(side);
        }
    }
    for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        if (!rule.to.nodes[id].condition)
            continue;
        std::vector<std::size_t>& guards = m_guards[id];
        for (const ir::VariableId variable : rule.to.nodes[id].condition->variables()) {
            // A node has no value, but what is invented for it is missing just if the node is.
            const Expr& use = rule.variables[variable].use;
            guards.push_back(addColumn(use.type == ir::Type::Node ? ir::invention("node", {use}) : use));
        }
    }
}

bool RuleForm::isComputed(const Expr& term) const
{
    return term.variable() ? m_rule->variables[*term.variable()].isFromSource() : !term.as<Expr::Constant>();
}

std::size_t RuleForm::columnOf(const Expr& term) const
{
    return static_cast<std::size_t>(std::ranges::find(m_columns, term, &Column::term) - m_columns.begin());
}

std::size_t RuleForm::addColumn(const Expr& term)
{
    const std::size_t column = columnOf(term);
    if (column == m_columns.size())
        m_columns.push_back({term, ir::spell(term, *m_rule)});
    return column;
}

Goal RuleForm::goal(const Presence& presence, Values& values) const
{
    const auto hasValue = [&](const Expr& term) { return !isComputed(term) || presence[columnOf(term)]; };
    const auto isKept = [&](NodeId id) {
        const Emit& node = m_rule->to.nodes[id];
        return (!node.value || hasValue(node.value->term)) &&
               (!node.condition ||
                std::ranges::any_of(m_guards.at(id), [&](std::size_t column) -> bool { return presence[column]; }));
    };
    const auto operandOf = [&](const Expr& term, Goal& goal) {
        if (isComputed(term))
            return Operand{Operand::Form::Column, columnOf(term)};
        if (const auto* constant = term.as<Expr::Constant>())
            return values.operand(constant->text);
        const std::string& name = m_rule->variables[*term.variable()].name;
        const auto index = static_cast<std::size_t>(std::ranges::find(goal.variables, name) - goal.variables.begin());
        if (index == goal.variables.size())
            goal.variables.push_back(name);
        return Operand{Operand::Form::Variable, index};
    };
    Goal goal = goalOf(m_rule->to.outline(), isKept, operandOf);
    for (const Expr& condition : m_rule->targetConditions) {
        if (std::ranges::all_of(condition.operands, hasValue)) {
            const Atom atom{condition.compares("=") ? Atom::Form::Equal : Atom::Form::Differ,
                            operandOf(condition.operands.front(), goal), operandOf(condition.operands.back(), goal)};
            goal.conditions.push_back(atom);
        }
    }
    forgetLoneVariables(goal);
    return goal;
}

} // namespace espalier::synthesis
