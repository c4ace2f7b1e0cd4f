#include "sketch/pattern_diagram.h"

#include "authoring/draft/draft.h"
#include "base/text_tools.h"

#include <algorithm>

namespace espalier::sketch {
namespace {

using authoring::Axis;
using authoring::DraftPattern;
using authoring::DraftStep;
using authoring::Side;
using authoring::StepId;
using authoring::StepRef;
using diagram::Edge;
using diagram::Stroke;
using diagram::Tone;
using Item = PatternDiagram::Item;

/// "=" or "!=" if the condition does no more than compare two variables so.
std::string_view comparisonIn(std::string condition)
{
    const std::vector<std::string> variables = authoring::variablesIn(condition);
    std::erase(condition, ' ');
    for (const char* sign : {"=", "!="}) {
        if (variables.size() == 2 && condition == '$' + variables[0] + sign + '$' + variables[1])
            return sign;
    }
    return {};
}

/// A construct that cannot be drawn, as a few short lines of its text.
std::vector<diagram::Row> rowsOfText(const std::string& written, const std::string& toolTip)
{
    constexpr std::size_t width = 44;
    constexpr std::size_t mostRows = 3;
    std::vector<diagram::Row> rows;
    for (const std::string_view word : splitTokens(written)) {
        if (!rows.empty() && codePointCount(rows.back().text) + codePointCount(word) < width) {
            rows.back().text.append(" ").append(word);
        } else if (rows.size() < mostRows) {
            rows.push_back({.text = std::string(word), .indent = rows.empty() ? 0 : 1, .toolTip = toolTip});
        } else {
            rows.back().text += " …";
            break;
        }
    }
    return rows;
}

/// Adds one rule to a diagram whose last two panels are for it.
class PatternPainter {
public:
    PatternPainter(const CheckedProject& project, const authoring::DraftRule& rule, std::string idPrefix,
                   const std::function<std::string(const Text&)>& translate, PatternDiagram& result)
        : m_project(project), m_rule(rule), m_idPrefix(std::move(idPrefix)), m_say(translate), m_result(result)
    {
    }

    void paint()
    {
        std::vector<StepRef> steps;
        std::vector<authoring::ClauseRef> clauses;
        for (const Side side : {Side::Source, Side::Target}) {
            for (const StepId step : m_rule.pattern(side).below()) {
                steps.push_back({side, step});
                addVariable(authoring::loneVariable(at(steps.back()).term));
            }
            for (std::size_t number = 0; number < m_rule.clausesOf(side).size(); ++number) {
                clauses.push_back({side, number});
                addVariable(m_rule.clausesOf(side)[number].variable);
            }
        }
        for (const StepRef step : steps) {
            addNode(step);
            addEdge(step);
        }
        for (const StepRef step : steps)
            addEqualities(step);
        for (const authoring::ClauseRef clause : clauses)
            addClause(clause);
        addLooseText();
    }

private:
    [[nodiscard]] const DraftStep& at(StepRef step) const { return m_rule.pattern(step.side)[step.number]; }

    /// The id of the step's node.
    [[nodiscard]] std::string nodeOf(StepRef step) const
    {
        return m_idPrefix + idOf({step.side, m_rule.pattern(step.side).twinsOf(step.number).front()});
    }

    [[nodiscard]] std::size_t panelOf(Side side) const
    {
        return m_result.diagram.panels.size() - (side == Side::Source ? 2 : 1);
    }

    /// The node that first binds the variable, in the source or else on this side.
    [[nodiscard]] std::optional<std::string> binderOf(const std::string& variable, Side side) const
    {
        if (const std::optional<StepId> origin = m_rule.originOf(variable))
            return nodeOf({Side::Source, *origin});
        const std::vector<StepId> binders = m_rule.pattern(side).binders(variable);
        return binders.empty() || m_rule.findLet(variable) || m_rule.isWritten('$' + variable)
                   ? std::nullopt
                   : std::optional(nodeOf({side, binders.front()}));
    }

    /// Gives a node or an edge the tone and the words of the worst problem in those parts of the text.
    void showProblem(const std::vector<language::Range>& ranges, auto& shown) const
    {
        const Diagnostic* worst = nullptr;
        for (const Diagnostic& each : m_project.diagnostics()) {
            const auto holds = [&](language::Range range) {
                return each.where.offset >= range.begin && each.where.offset < range.end;
            };
            if (each.where.file == m_project.syntax().file && std::ranges::any_of(ranges, holds) &&
                (!worst || each.severity < worst->severity))
                worst = &each;
        }
        if (!worst)
            return;
        shown.tone = worst->severity == Severity::Error ? Tone::Error : Tone::Warning;
        shown.toolTip = m_say(worst->what) + (worst->remedy.empty() ? "" : "; " + m_say(worst->remedy));
    }

    void addVariable(std::string_view name)
    {
        const std::string variable = '$' + std::string(name);
        if (!name.empty() && std::ranges::count(m_result.variables, variable) == 0)
            m_result.variables.push_back(variable);
    }

    void addNode(StepRef first)
    {
        const DraftPattern& pattern = m_rule.pattern(first.side);
        const std::vector<StepId> twins = pattern.twinsOf(first.number);
        if (twins.front() != first.number)
            return;
        Item node{.step = first, .axis = at(first).axis, .label = "*", .alias = at(first).alias, .isOptional = true};
        std::string start; // The document is not drawn. An edge from it is the / or // before the label.
        std::vector<std::string> positions;
        std::vector<language::Range> ranges;
        for (const StepId twin : twins) {
            const DraftStep& step = pattern[twin];
            node.isOptional = node.isOptional && step.isOptional;
            if (node.label == "*")
                node.label = step.name;
            if (step.parent == DraftPattern::document)
                start = step.axis == Axis::Child ? "/" : "//";
            for (const DraftStep::Position& position : step.positions)
                positions.push_back(position.text);
            ranges.insert(ranges.end(), {step.nameRange, step.termRange});
        }

        std::vector<std::string> details;
        if (!node.alias.empty())
            details.push_back("as $" + node.alias);
        if (!at(first).identity.empty())
            details.push_back("as " + at(first).identity);
        const DraftStep& valued = pattern[pattern.valueStepOf(first.number)];
        if (!valued.term.empty()) {
            node.value = (valued.isToken ? "has " : "") + valued.term;
            details.push_back((valued.isToken ? "" : "= ") + node.value);
        }
        diagram::Node shown{.id = nodeOf(first),
                            .title = start + node.label + (node.isOptional ? "?" : "") +
                                     (positions.empty() ? "" : '[' + joined(positions, ", ") + ']'),
                            .detail = joined(details, " "),
                            .stroke = node.isOptional ? Stroke::Dashed : Stroke::Solid,
                            .panel = panelOf(first.side)};
        if (twins.size() > 1) {
            shown.stroke = Stroke::Double;
            shown.toolTip = m_say(text("One node, reached in several ways."));
        }
        if (first.side == Side::Target && (valued.term.starts_with("new ") || m_rule.isNull(valued.term))) {
            shown.tone = Tone::Invented;
            shown.toolTip = m_say(text("No source gives this value, so it is invented: a labelled null."));
        }
        for (const StepId twin : twins) {
            for (const DraftStep::Verbatim& item : pattern[twin].verbatim) {
                std::ranges::move(rowsOf(item), std::back_inserter(shown.rows));
                ranges.push_back(item.range);
                // An edge to any other node would run through the leaves before it.
                if (first.side == Side::Target && pattern[twin].children.empty())
                    addUses(item.text, shown.id, first.side);
            }
        }
        showProblem(ranges, shown);
        m_result.items[shown.id] = std::move(node);
        m_result.diagram.nodes.push_back(std::move(shown));
    }

    [[nodiscard]] std::vector<diagram::Row> rowsOf(const DraftStep::Verbatim& item) const
    {
        return rowsOfText(item.text, item.text + '\n' + m_say(text("This can be changed only in the text.")));
    }

    /// Leads the source nodes that a construct reads to the node that shows it.
    void addUses(const std::string& written, const std::string& user, Side side)
    {
        std::vector<Edge>& edges = m_result.diagram.edges;
        for (const std::string& variable : authoring::variablesIn(written)) {
            const Edge edge{.from = binderOf(variable, Side::Source).value_or(user),
                            .to = user,
                            .role = Edge::Role::Across,
                            .stroke = Stroke::Dotted,
                            .tone = side == Side::Target ? Tone::Accent : Tone::Muted,
                            .toolTip = m_say(text("is used"))};
            const auto isSame = [&](const Edge& other) { return other.from == edge.from && other.to == user; };
            if (edge.from != user && std::ranges::none_of(edges, isSame))
                edges.push_back(edge);
        }
    }

    /// The patterns that cannot be drawn, and the `group` and `order by` clauses.
    void addLooseText()
    {
        std::vector<DraftStep::Verbatim> parts = m_rule.from[DraftPattern::document].verbatim;
        if (!m_rule.arrangement.text.empty())
            parts.push_back(m_rule.arrangement);
        if (parts.empty())
            return;
        diagram::Node shown{
            .id = m_idPrefix + "text", .title = m_say(text("in the text")), .panel = panelOf(Side::Source)};
        for (const DraftStep::Verbatim& part : parts) {
            std::ranges::move(rowsOf(part), std::back_inserter(shown.rows));
            showProblem({part.range}, shown);
            addUses(part.text, shown.id, Side::Source);
        }
        m_result.diagram.nodes.push_back(std::move(shown));
    }

    void addEdge(StepRef step)
    {
        const Axis axis = at(step).axis;
        Edge shown{
            .from = nodeOf({step.side, at(step).parent}), .to = nodeOf(step), .id = m_idPrefix + "edge:" + idOf(step)};
        if (axis == Axis::Child) {
            shown.toolTip = m_say(text("child"));
        } else if (axis == Axis::Descendant) {
            shown.label = "//";
            shown.stroke = Stroke::Double;
            shown.toolTip = m_say(text("descendant"));
        } else {
            const bool isNext = axis == Axis::NextSibling;
            shown.label = m_say(isNext ? text("next") : text("later"));
            shown.role = Edge::Role::Across;
            shown.stroke = isNext ? Stroke::Solid : Stroke::Dashed;
            shown.toolTip = m_say(isNext ? text("next sibling") : text("later sibling"));
            // The rule does not write this edge, but it is what keeps siblings in one rank.
            m_result.diagram.edges.push_back(
                {.from = nodeOf({step.side, m_rule.pattern(step.side).holder(step.number)}),
                 .to = shown.to,
                 .stroke = Stroke::Dotted,
                 .tone = Tone::Muted,
                 .hasArrow = false,
                 .toolTip = m_say(text("holds"))});
        }
        m_result.items[shown.id] = {.kind = Item::Kind::Edge, .step = step, .axis = axis};
        m_result.diagram.edges.push_back(std::move(shown));
    }

    void addEqualities(StepRef step)
    {
        if (step.side == Side::Source && authoring::loneVariable(at(step).term).empty())
            return;
        for (const std::string& variable : authoring::variablesIn(at(step).term)) {
            const std::optional<std::string> binder = binderOf(variable, step.side);
            if (!binder || *binder == nodeOf(step))
                continue;
            const bool isCopy = step.side == Side::Target && m_rule.originOf(variable);
            const std::string id = *binder + '=' + idOf(step);
            m_result.items[id] = {.kind = Item::Kind::Equality, .step = step};
            m_result.diagram.edges.push_back(
                {.from = *binder,
                 .to = nodeOf(step),
                 .label = isCopy ? "" : "=",
                 .id = id,
                 .role = Edge::Role::Across,
                 .tone = Tone::Accent,
                 .hasArrow = isCopy,
                 .toolTip = m_say(isCopy ? text("gives its value") : text("equal value"))});
        }
    }

    void addClause(authoring::ClauseRef ref)
    {
        const authoring::Clause& clause = m_rule.clausesOf(ref.side)[ref.number];
        const std::string id = m_idPrefix + "clause:" + idOf({ref.side, ref.number});
        m_result.items[id] = {.kind = Item::Kind::Clause, .clause = ref, .value = clause.expression};
        std::vector<std::string> inputs;
        for (const std::string& variable : authoring::variablesIn(clause.expression)) {
            if (std::optional<std::string> binder = binderOf(variable, ref.side))
                inputs.push_back(std::move(*binder));
        }

        std::vector<Edge>& edges = m_result.diagram.edges;
        if (const std::string_view sign = comparisonIn(clause.expression);
            !sign.empty() && !clause.isLet() && inputs.size() == 2) {
            edges.push_back({.from = inputs.front(),
                             .to = inputs.back(),
                             .label = sign == "=" ? "=" : "≠",
                             .id = id,
                             .role = Edge::Role::Across,
                             .tone = sign == "=" ? Tone::Accent : Tone::Warning,
                             .hasArrow = false,
                             .toolTip = clause.expression});
            showProblem({clause.range}, edges.back());
            return;
        }
        diagram::Node shown{.id = id,
                            .title = clause.isLet() ? '$' + clause.variable + " =" : "where",
                            .detail = clause.expression,
                            .shape = diagram::Node::Shape::Pill,
                            .toolTip = clause.expression,
                            .panel = panelOf(ref.side)};
        showProblem({clause.range}, shown);
        if (inputs.size() == 1) {
            const auto owner = std::ranges::find(m_result.diagram.nodes, inputs.front(), &diagram::Node::id);
            owner->rows.push_back(
                {.text = shown.title + ' ' + shown.detail, .id = id, .tone = shown.tone, .toolTip = shown.toolTip});
        } else {
            m_result.diagram.nodes.push_back(std::move(shown));
            for (const std::string& input : inputs) {
                edges.push_back({.from = input,
                                 .to = id,
                                 .stroke = Stroke::Dotted,
                                 .tone = Tone::Accent,
                                 .toolTip = m_say(text("is used"))});
            }
        }
        for (const StepId user : m_rule.to.below()) {
            if (std::ranges::count(authoring::variablesIn(m_rule.to[user].term), clause.variable) > 0) {
                edges.push_back({.from = id,
                                 .to = nodeOf({Side::Target, user}),
                                 .role = Edge::Role::Across,
                                 .tone = Tone::Accent,
                                 .toolTip = m_say(text("gives its value"))});
            }
        }
    }

    const CheckedProject& m_project;
    const authoring::DraftRule& m_rule;
    std::string m_idPrefix;
    const std::function<std::string(const Text&)>& m_say;
    PatternDiagram& m_result;
};

} // namespace

std::string idOf(StepRef step)
{
    return (step.side == Side::Source ? "from:" : "to:") + std::to_string(step.number);
}

PatternDiagram diagramOfRules(const CheckedProject& project, const std::vector<std::string>& rules,
                              const std::function<std::string(const Text&)>& translate)
{
    authoring::Draft draft(project);
    PatternDiagram result{{.title = joined(rules, ", ")}};
    if (!rules.empty())
        result.diagram.panels.clear();
    for (const std::string& name : rules) {
        result.diagram.panels.push_back({name + ": from", diagram::Direction::Right, true});
        result.diagram.panels.push_back({name + ": to", diagram::Direction::Left, true});
        if (const authoring::DraftRule* rule = draft.findRule(name))
            PatternPainter(project, *rule, rules.size() > 1 ? name + ':' : "", translate, result).paint();
    }
    std::erase_if(result.diagram.edges, [&](const Edge& edge) { return !result.items.contains(edge.from); });
    return result;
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
