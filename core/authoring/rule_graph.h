#pragma once

#include "authoring/model/change.h"
#include "authoring/model/node_path.h"
#include "ir/bind/checked_project.h"
#include "language/syntax.h"

namespace espalier::authoring {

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

/// A rule's two patterns as graphs. Steps that `as` gives one name are one node, with an edge for each of them.
struct RuleGraph {
    struct Node {
        StepRef step; ///< Its first.
        std::string label;
        std::string alias;
        std::string identity;  ///< "new f($x)"
        std::string positions; ///< "1, last()"
        std::string value;     ///< The term, after "has " if it is one token.
        bool isOptional = false;
        bool isShared = false;
        bool isInvented = false;
        Range range;
        std::optional<Diagnostic> problem;
    };

    struct Edge {
        StepRef step; ///< The one whose axis it is.
        StepRef from;
        StepRef to;
        Axis axis = Axis::Child;
        StepRef holder; ///< The node that `to` lies in, which for a sibling is not `from`.
    };

    /// Two nodes with one variable: a join, a shared invented value, or a source value that a target gets.
    struct Equality {
        StepRef from;
        StepRef to;
        StepRef step; ///< The step of `to` that has the variable.
    };

    struct Clause {
        ClauseRef ref;
        std::string variable; ///< Empty for a condition.
        std::string expression;
        std::vector<StepRef> inputs;
        std::vector<StepRef> outputs;
        std::string comparison; ///< "=" or "!=", if it does no more than compare its two inputs so.
        Range range;
        std::optional<Diagnostic> problem;
    };

    std::vector<Node> nodes; ///< The source's, then the target's. The document is not among them.
    std::vector<Edge> edges;
    std::vector<Equality> equalities;
    std::vector<Clause> clauses;
    std::vector<std::string> variables; ///< Those that hold values, with their $.
};

/// Empty if there is no such rule.
RuleGraph graphOf(const CheckedProject& project, std::string_view rule);

/// The names that the schema allows along the axis from a step.
std::vector<std::string> labelsAfter(const CheckedProject& project, std::string_view rule, StepRef step, Axis axis);
/// The names that the schema allows for the step itself.
std::vector<std::string> labelsFor(const CheckedProject& project, std::string_view rule, StepRef step);

} // namespace espalier::authoring
