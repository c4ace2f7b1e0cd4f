#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"

#include <functional>

namespace espalier::authoring {

class Draft;
struct DraftRule;

using language::Axis;

/// A step of a rule. Each side numbers its steps from 1 in the order of the text, and 0 is the document.
struct StepRef {
    Side side = Side::Source;
    std::size_t number = 0;

    auto operator<=>(const StepRef&) const = default;
};

/// A `let` or a condition. Each side numbers them from 0.
struct ClauseRef {
    Side side = Side::Source;
    std::size_t number = 0;

    auto operator<=>(const ClauseRef&) const = default;
};

/// A change, and the node to select once it is made.
struct GraphChange : Change {
    std::optional<StepRef> node;
};

/// Edits of one rule's graph. Unlike a gesture on the canvas, each does just what it says, as if it had been typed: the
/// result always parses, but the checker may find fault with it. An edit of a node goes for all the node's steps.
/// In a rule with constructs that cannot be drawn, an edit that would lose one or leave an error is refused.
class RuleEditor {
public:
    RuleEditor(CheckedProject project, std::string rule) : m_project(std::move(project)), m_rule(std::move(rule)) {}

    /// The names that the schema allows along the axis from a step, or without one for the step itself.
    [[nodiscard]] std::vector<std::string> labels(StepRef step, std::optional<Axis> axis = {}) const;

    /// A label is a name, an @name or *.
    [[nodiscard]] GraphChange addNode(StepRef from, Axis axis, std::string_view label) const;
    /// With all that is under it. The siblings after it stay.
    [[nodiscard]] GraphChange removeNode(StepRef node) const;
    [[nodiscard]] GraphChange setLabel(StepRef node, std::string_view label) const;
    /// A term, perhaps after "has", or nothing. A bare name is a variable. A source variable that only this node binds
    /// is renamed in the whole rule.
    [[nodiscard]] GraphChange setValue(StepRef node, std::string_view value) const;
    /// Gives it a variable that the rule does not have yet.
    [[nodiscard]] GraphChange bindValue(StepRef node) const;
    /// The name after `as`, or nothing, which also parts a shared node into its steps.
    [[nodiscard]] GraphChange setAlias(StepRef node, std::string_view alias) const;
    [[nodiscard]] GraphChange setOptional(StepRef node, bool isOptional) const;

    /// Hangs `to` from `from` along the axis, in the place of the edge that it had.
    [[nodiscard]] GraphChange drawEdge(StepRef from, Axis axis, StepRef to) const;
    /// Between child and descendant, or between the two kinds of sibling.
    [[nodiscard]] GraphChange setAxis(StepRef step, Axis axis) const;
    /// A sibling edge leaves its node in any order, and a shared node stays if it has another edge.
    [[nodiscard]] GraphChange removeEdge(StepRef step) const;
    /// Makes the two one node, with the edges of both.
    [[nodiscard]] GraphChange shareNode(StepRef first, StepRef second) const;

    /// Gives the two one variable. From the source to the target, that copies the value.
    [[nodiscard]] GraphChange addEquality(StepRef first, StepRef second) const;
    /// Of their values; or of the nodes themselves, if they are in the source and hold no text.
    [[nodiscard]] GraphChange addInequality(StepRef first, StepRef second) const;
    /// Takes the term from one step.
    [[nodiscard]] GraphChange removeEquality(StepRef step) const;
    /// A `where` after that side's pattern.
    [[nodiscard]] GraphChange addCondition(Side side, std::string_view expression) const;
    [[nodiscard]] GraphChange setClause(ClauseRef clause, std::string_view expression) const;
    [[nodiscard]] GraphChange removeClause(ClauseRef clause) const;

private:
    /// Refuses unless the rule has the steps. The action returns the step to select, or else the document.
    GraphChange edit(Text title, std::initializer_list<StepRef> steps,
                     const std::function<StepRef(Draft&, DraftRule&)>& action) const;

    CheckedProject m_project;
    std::string m_rule;
};

} // namespace espalier::authoring
