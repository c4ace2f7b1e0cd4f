#include "synthesis/goal.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::synthesis {
namespace {

using language::Axis;
using language::Expression;
using language::NodeId;
using language::Pattern;
using language::PatternNode;
using language::Rule;

std::string termLabel(const Expression& term)
{
    std::vector<std::string> operands;
    for (const Expression& operand : term.operands)
        operands.push_back(termLabel(operand));
    switch (term.kind) {
    case Expression::Kind::Variable: return '$' + term.text;
    case Expression::Kind::String: return language::stringLiteral(term.text);
    case Expression::Kind::Number: return term.text;
    case Expression::Kind::Operator:
        return '(' + (operands.size() == 1 ? term.text + ' ' : "") + joined(operands, ' ' + term.text + ' ') + ')';
    case Expression::Kind::New: return "new " + term.text + '(' + joined(operands, ", ") + ')';
    case Expression::Kind::Call: break;
    }
    return term.text + '(' + joined(operands, ", ") + ')';
}

struct Doubts {
    bool mayBeMissing = false;
    bool mayBeNull = false;
};

Doubts doubtsAbout(const Expression& term, const Rule& rule, const std::map<std::string, Doubts>& lets)
{
    if (term.kind == Expression::Kind::Variable)
        return lets.contains(term.text) ? lets.at(term.text) : Doubts{!isAlwaysBound(rule.from, term.text)};
    const auto calls = [&](std::string_view name) { return term.kind == Expression::Kind::Call && term.text == name; };
    // What is computed from a text that is not a number is missing.
    Doubts doubts{term.kind == Expression::Kind::Operator || calls("number") || calls("round") || calls("substring"),
                  term.kind == Expression::Kind::New};
    bool mayAllBeMissing = true;
    for (const Expression& operand : term.operands) {
        const Doubts own = doubtsAbout(operand, rule, lets);
        doubts = {doubts.mayBeMissing || own.mayBeMissing, doubts.mayBeNull || own.mayBeNull};
        mayAllBeMissing = mayAllBeMissing && own.mayBeMissing;
    }
    if (calls("coalesce"))
        doubts.mayBeMissing = mayAllBeMissing;
    return doubts;
}

/// For each step, the first step that is the same element. An attribute counts as its owner.
std::vector<NodeId> firstOfSameNode(const Pattern& pattern, const std::vector<bool>& kept)
{
    std::vector<NodeId> first(pattern.nodes.size());
    std::map<std::string, NodeId> named;
    for (NodeId id = 1; id < pattern.nodes.size(); ++id) {
        const PatternNode& node = pattern.nodes[id];
        first[id] = node.isAttribute && node.axis == Axis::Child ? first[node.parent] : id;
        if (!kept[id] || node.alias.empty())
            continue;
        const NodeId other = first[named.try_emplace(node.alias, id).first->second];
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

bool isAlwaysBound(const Pattern& from, const std::string& variable)
{
    std::vector<bool> isOptional(from.nodes.size());
    for (NodeId id = 1; id < from.nodes.size(); ++id) {
        const PatternNode& node = from.nodes[id];
        isOptional[id] = node.isOptional || isOptional[node.parent];
        const bool isValue =
            node.value && node.value->term.kind == Expression::Kind::Variable && node.value->term.text == variable;
        if (!isOptional[id] && (node.alias == variable || (isValue && !node.mayBeNil)))
            return true;
    }
    return false;
}

Goal goalOf(const Pattern& pattern, const std::function<bool(NodeId)>& isKept,
            const std::function<std::optional<Operand>(const Expression&, Goal&)>& operandOf)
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
        const PatternNode& node = pattern.nodes[id];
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

RuleForm::RuleForm(const Rule& rule) : m_rule(&rule), m_sourceVariables(rule.sourceVariables())
{
    for (const PatternNode& node : rule.to.nodes) {
        if (node.value && isComputed(node.value->term))
            addColumn(node.value->term);
    }
    for (const Expression& condition : rule.targetConditions) {
        for (const Expression& side : condition.operands) {
            if (isComputed(side))
                addColumn(side);
        }
    }
    for (NodeId id = 1; id < rule.to.nodes.size(); ++id) {
        for (const NodeId below : rule.to.nodes[id].isOptional ? rule.to.subtree(id) : std::vector<NodeId>()) {
            std::vector<std::size_t>& guards = m_guards[id];
            const auto& value = rule.to.nodes[below].value;
            for (const Expression* used : value ? value->term.variables() : std::vector<const Expression*>()) {
                // A node has no value, but what is invented for it is missing just if the node is.
                if (rule.from.isNodeVariable(used->text))
                    guards.push_back(addColumn({Expression::Kind::New, "node", {*used}, used->range}));
                else if (isComputed(*used))
                    guards.push_back(addColumn(*used));
            }
        }
    }
    std::map<std::string, Doubts> lets;
    for (const language::Let& let : rule.lets)
        lets[let.variable] = doubtsAbout(let.value, rule, lets);
    for (Column& column : m_columns) {
        const Doubts doubts = doubtsAbout(column.term, rule, lets);
        column.mayBeMissing = doubts.mayBeMissing;
        column.mayBeNull = doubts.mayBeNull;
    }
}

bool RuleForm::isComputed(const Expression& term) const
{
    return term.kind == Expression::Kind::Variable ? std::ranges::count(m_sourceVariables, term.text) > 0
                                                   : term.kind != Expression::Kind::String;
}

std::size_t RuleForm::columnOf(const Expression& term) const
{
    return static_cast<std::size_t>(std::ranges::find(m_columns, termLabel(term), &Column::label) - m_columns.begin());
}

std::size_t RuleForm::addColumn(const Expression& term)
{
    const std::size_t column = columnOf(term);
    if (column == m_columns.size())
        m_columns.push_back({term, termLabel(term)});
    return column;
}

Goal RuleForm::goal(const Presence& presence, Values& values) const
{
    const auto hasValue = [&](const Expression& term) { return !isComputed(term) || presence[columnOf(term)]; };
    const auto isKept = [&](NodeId id) {
        const PatternNode& node = m_rule->to.nodes[id];
        return (!node.value || hasValue(node.value->term)) &&
               (!node.isOptional ||
                std::ranges::any_of(m_guards.at(id), [&](std::size_t column) -> bool { return presence[column]; }));
    };
    const auto operandOf = [&](const Expression& term, Goal& goal) {
        if (isComputed(term))
            return Operand{Operand::Form::Column, columnOf(term)};
        if (term.kind == Expression::Kind::String)
            return values.operand(term.text);
        const auto index =
            static_cast<std::size_t>(std::ranges::find(goal.variables, term.text) - goal.variables.begin());
        if (index == goal.variables.size())
            goal.variables.push_back(term.text);
        return Operand{Operand::Form::Variable, index};
    };
    Goal goal = goalOf(m_rule->to, isKept, operandOf);
    for (const Expression& condition : m_rule->targetConditions) {
        if (std::ranges::all_of(condition.operands, hasValue)) {
            const Atom atom{condition.isOperator("=") ? Atom::Form::Equal : Atom::Form::Differ,
                            operandOf(condition.operands.front(), goal), operandOf(condition.operands.back(), goal)};
            goal.conditions.push_back(atom);
        }
    }
    forgetLoneVariables(goal);
    return goal;
}

} // namespace espalier::synthesis
