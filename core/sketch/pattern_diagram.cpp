#include "sketch/pattern_diagram.h"

#include "base/text_tools.h"

#include <algorithm>

namespace espalier::sketch {
namespace {

using authoring::Axis;
using authoring::RuleGraph;
using authoring::StepRef;
using diagram::Edge;
using diagram::Stroke;
using diagram::Tone;
using ItemKind = PatternDiagram::Item::Kind;

bool isDocument(StepRef step)
{
    return step.number == 0;
}

std::size_t panelOf(authoring::Side side)
{
    return side == authoring::Side::Source ? 0 : 1;
}

class PatternPainter {
public:
    PatternPainter(const RuleGraph& graph, const std::function<std::string(const Text&)>& translate)
        : m_graph(graph), m_say(translate)
    {
    }

    PatternDiagram paint()
    {
        m_result.diagram.panels = {{"from", diagram::Direction::Right, true}, {"to", diagram::Direction::Left, true}};
        addEach(m_graph.nodes, ItemKind::Node);
        addEach(m_graph.edges, ItemKind::Edge);
        addEach(m_graph.equalities, ItemKind::Equality);
        addEach(m_graph.clauses, ItemKind::Clause);
        return std::move(m_result);
    }

private:
    void addEach(const auto& list, ItemKind kind)
    {
        for (std::size_t index = 0; index < list.size(); ++index)
            m_result.items[add(list[index])] = {kind, index};
    }

    void showProblem(const std::optional<Diagnostic>& problem, Tone& tone, std::string& toolTip) const
    {
        if (!problem)
            return;
        tone = problem->severity == Severity::Error ? Tone::Error : Tone::Warning;
        toolTip = m_say(problem->what) + (problem->remedy.empty() ? "" : "; " + m_say(problem->remedy));
    }

    // Each of these returns the id of what it adds.

    std::string add(const RuleGraph::Node& node)
    {
        std::string start;
        for (const RuleGraph::Edge& edge : m_graph.edges) {
            if (edge.to == node.step && isDocument(edge.from))
                start = edge.axis == Axis::Child ? "/" : "//";
        }
        std::vector<std::string> details;
        if (!node.alias.empty())
            details.push_back("as $" + node.alias);
        if (!node.identity.empty())
            details.push_back("as " + node.identity);
        if (!node.value.empty())
            details.push_back(node.value.starts_with("has ") ? node.value : "= " + node.value);
        diagram::Node shown{.id = idOf(node.step),
                            .title = start + node.label + (node.isOptional ? "?" : "") +
                                     (node.positions.empty() ? "" : '[' + node.positions + ']'),
                            .detail = joined(details, " "),
                            .stroke = node.isShared     ? Stroke::Double
                                      : node.isOptional ? Stroke::Dashed
                                                        : Stroke::Solid,
                            .panel = panelOf(node.step.side)};
        if (node.isInvented) {
            shown.tone = Tone::Invented;
            shown.toolTip = m_say(text("No source gives this value, so it is invented: a labelled null."));
        } else if (node.isShared) {
            shown.toolTip = m_say(text("One node, reached in several ways."));
        }
        showProblem(node.problem, shown.tone, shown.toolTip);
        return m_result.diagram.nodes.emplace_back(std::move(shown)).id;
    }

    std::string add(const RuleGraph::Edge& edge)
    {
        Edge shown{.from = idOf(edge.from), .to = idOf(edge.to), .id = "edge:" + idOf(edge.step)};
        if (edge.axis == Axis::Child) {
            shown.toolTip = m_say(text("child"));
        } else if (edge.axis == Axis::Descendant) {
            shown.label = "//";
            shown.stroke = Stroke::Double;
            shown.toolTip = m_say(text("descendant"));
        } else {
            const bool isNext = edge.axis == Axis::NextSibling;
            shown.label = m_say(isNext ? text("next") : text("later"));
            shown.role = Edge::Role::Across;
            shown.stroke = isNext ? Stroke::Solid : Stroke::Dashed;
            shown.toolTip = m_say(isNext ? text("next sibling") : text("later sibling"));
            // The rule does not write this edge, but it is what keeps siblings in one rank.
            m_result.diagram.edges.push_back({.from = idOf(edge.holder),
                                              .to = shown.to,
                                              .stroke = Stroke::Dotted,
                                              .tone = Tone::Muted,
                                              .hasArrow = false,
                                              .toolTip = m_say(text("holds"))});
        }
        return m_result.diagram.edges.emplace_back(std::move(shown)).id;
    }

    std::string add(const RuleGraph::Equality& equality)
    {
        const bool isCopy = equality.from.side != equality.to.side;
        m_result.diagram.edges.push_back({.from = idOf(equality.from),
                                          .to = idOf(equality.to),
                                          .label = isCopy ? "" : "=",
                                          .id = idOf(equality.from) + '=' + idOf(equality.step),
                                          .role = Edge::Role::Across,
                                          .tone = Tone::Accent,
                                          .hasArrow = isCopy,
                                          .toolTip = m_say(isCopy ? text("gives its value") : text("equal value"))});
        return m_result.diagram.edges.back().id;
    }

    std::string add(const RuleGraph::Clause& clause)
    {
        std::string id = "clause:" + idOf({clause.ref.side, clause.ref.number});
        std::vector<Edge>& edges = m_result.diagram.edges;
        if (!clause.comparison.empty()) {
            const bool isEqual = clause.comparison == "=";
            edges.push_back({.from = idOf(clause.inputs.front()),
                             .to = idOf(clause.inputs.back()),
                             .label = isEqual ? "=" : "≠",
                             .id = id,
                             .role = Edge::Role::Across,
                             .tone = isEqual ? Tone::Accent : Tone::Warning,
                             .hasArrow = false,
                             .toolTip = clause.expression});
            showProblem(clause.problem, edges.back().tone, edges.back().toolTip);
            return id;
        }
        diagram::Node shown{.id = id,
                            .title = clause.variable.empty() ? "where" : '$' + clause.variable + " =",
                            .detail = clause.expression,
                            .shape = diagram::Node::Shape::Pill,
                            .toolTip = clause.expression,
                            .panel = panelOf(clause.ref.side)};
        showProblem(clause.problem, shown.tone, shown.toolTip);
        const bool isRow = clause.inputs.size() == 1;
        if (isRow) {
            const auto owner =
                std::ranges::find(m_result.diagram.nodes, idOf(clause.inputs.front()), &diagram::Node::id);
            owner->rows.push_back(
                {.text = shown.title + ' ' + shown.detail, .id = id, .tone = shown.tone, .toolTip = shown.toolTip});
        } else {
            m_result.diagram.nodes.push_back(std::move(shown));
        }
        for (const StepRef input : isRow ? std::vector<StepRef>() : clause.inputs) {
            edges.push_back({.from = idOf(input),
                             .to = id,
                             .stroke = Stroke::Dotted,
                             .tone = Tone::Accent,
                             .toolTip = m_say(text("is used"))});
        }
        for (const StepRef output : clause.outputs) {
            edges.push_back({.from = id,
                             .to = idOf(output),
                             .role = Edge::Role::Across,
                             .tone = Tone::Accent,
                             .toolTip = m_say(text("gives its value"))});
        }
        return id;
    }

    const RuleGraph& m_graph;
    const std::function<std::string(const Text&)>& m_say;
    PatternDiagram m_result;
};

} // namespace

PatternDiagram diagramOf(const RuleGraph& graph, const std::function<std::string(const Text&)>& translate)
{
    PatternDiagram result = PatternPainter(graph, translate).paint();
    // The document is not drawn. An edge from it is the / or // before a node's label.
    std::erase_if(result.diagram.edges, [&](const Edge& edge) { return !result.items.contains(edge.from); });
    return result;
}

std::string idOf(StepRef step)
{
    return (step.side == authoring::Side::Source ? "from:" : "to:") + std::to_string(step.number);
}

diagram::Diagram diagramOfRules(const CheckedProject& project, const std::vector<std::string>& rules)
{
    diagram::Diagram all{.title = joined(rules, ", ")};
    if (!rules.empty())
        all.panels.clear();
    for (const std::string& rule : rules) {
        diagram::Diagram one = diagramOf(authoring::graphOf(project, rule)).diagram;
        const std::string prefix = rules.size() > 1 ? rule + ':' : "";
        for (diagram::Node& node : one.nodes) {
            node.id.insert(0, prefix);
            for (diagram::Row& row : node.rows)
                row.id.insert(0, prefix);
            node.panel += all.panels.size();
            all.nodes.push_back(std::move(node));
        }
        for (Edge& edge : one.edges) {
            edge.from.insert(0, prefix);
            edge.to.insert(0, prefix);
            edge.id.clear();
            all.edges.push_back(std::move(edge));
        }
        for (const diagram::Panel& panel : one.panels)
            all.panels.push_back({rule + ": " + panel.title, panel.direction, panel.alignsLeaves});
    }
    return all;
}

std::string listingOfRules(const diagram::Diagram& diagram)
{
    std::string lines;
    const auto listEdges = [&](const std::string& from, const std::string& indent) {
        for (const Edge& edge : diagram.edges)
            lines += edge.from == from ? indent + edge.toolTip + " -> " + edge.to + '\n' : "";
    };
    for (std::size_t panel = 0; panel < diagram.panels.size(); ++panel) {
        if (!diagram.panels[panel].title.empty())
            lines += diagram.panels[panel].title + '\n';
        for (const diagram::Node& node : diagram.nodes) {
            if (node.panel != panel)
                continue;
            lines += "  " + node.id + "  " + node.title + (node.detail.empty() ? "" : ' ' + node.detail) + '\n';
            listEdges(node.id, "    ");
            for (const diagram::Row& row : node.rows) {
                lines += "    " + row.text + '\n';
                listEdges(row.id, "      ");
            }
        }
    }
    return lines;
}

} // namespace espalier::sketch
