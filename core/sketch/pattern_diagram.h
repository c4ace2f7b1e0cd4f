#pragma once

#include "authoring/rule_editor.h"
#include "base/diagram.h"

#include <map>

namespace espalier::sketch {

/// A rule's two patterns, face to face. Steps that `as` gives one name are one node, with an edge for each of them. A
/// `let` or a condition is a node behind those that it uses, or a row of the only one.
struct PatternDiagram {
    /// What a node or an edge of the diagram stands for, with what an edit of it starts from.
    struct Item {
        /// An equality is a join, a shared invented value, or a source value that a target gets.
        enum class Kind { Node, Edge, Equality, Clause };

        Kind kind = Kind::Node;
        authoring::StepRef step; ///< A node's first, the one whose axis an edge is, or the one that gets the value.
        authoring::ClauseRef clause;
        authoring::Axis axis = authoring::Axis::Child; ///< Of the step.
        std::string label;
        std::string alias;
        std::string value; ///< A node's term, after "has " if it is one token, or a clause's expression.
        bool isOptional = false;
    };

    diagram::Diagram diagram;
    std::map<std::string, Item> items;  ///< By id.
    std::vector<std::string> variables; ///< Those that hold values, with their $.
};

/// The rules side by side, without those that the project lacks. With several, each id starts with its rule's name.
/// `translate` words a sentence in the user's language.
PatternDiagram diagramOfRules(const CheckedProject& project, const std::vector<std::string>& rules,
                              const std::function<std::string(const Text&)>& translate = &Text::str);
/// The id of the node whose first step this is: "from:2" or "to:1".
std::string idOf(authoring::StepRef step);

/// Such a diagram as text: each panel's nodes, each followed by the edges that leave it.
std::string listingOfRules(const diagram::Diagram& diagram);

} // namespace espalier::sketch
