#pragma once

#include "authoring/rule_graph.h"
#include "base/diagram.h"

#include <functional>
#include <map>

namespace espalier::sketch {

/// A rule's two patterns, face to face. A `let` or a condition is a node behind those that it uses, or a
/// row of the only one.
struct PatternDiagram {
    /// What a node or an edge of the diagram stands for.
    struct Item {
        enum class Kind { Node, Edge, Equality, Clause };

        Kind kind = Kind::Node;
        std::size_t index = 0; ///< In the graph's list of that kind.
    };

    diagram::Diagram diagram;
    std::map<std::string, Item> items; ///< By id.
};

/// `translate` words a sentence in the user's language.
PatternDiagram diagramOf(const authoring::RuleGraph& graph,
                         const std::function<std::string(const Text&)>& translate = &Text::str);
/// The id of the node whose first step this is: "from:2" or "to:1".
std::string idOf(authoring::StepRef step);

/// The diagrams of the rules, side by side.
diagram::Diagram diagramOfRules(const CheckedProject& project, const std::vector<std::string>& rules);
/// Such a diagram as text: each panel's nodes, each followed by the edges that leave it.
std::string listingOfRules(const diagram::Diagram& diagram);

} // namespace espalier::sketch
