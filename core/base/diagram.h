#pragma once

#include <string>
#include <vector>

/// Boxes and arrows as a plain value, which can be printed as DOT, or laid out and then painted or printed as SVG.
/// All strings are plain UTF-8 text, never markup.
namespace espalier::diagram {

/// What a colour means. Whoever paints picks the colour.
enum class Tone { Plain, Muted, Accent, Warning, Error, Invented };
enum class Stroke { Solid, Dashed, Dotted, Double };

/// A line under a node's title, such as a column of a table.
struct Row {
    std::string text;
    std::string detail; ///< In a lighter type at the right.
    std::string id;     ///< A row that has one can be selected, and edges can start and end at it.
    int indent = 0;
    Tone tone = Tone::Plain;
    std::string toolTip;

    bool operator==(const Row&) const = default;
};

struct Node {
    enum class Shape { Box, Pill };

    std::string id; ///< Not empty, and distinct from all other ids of the diagram.
    std::string title;
    std::string detail; ///< In a lighter type after the title.
    std::vector<Row> rows;
    Shape shape = Shape::Box;
    Stroke stroke = Stroke::Solid;
    Tone tone = Tone::Plain;
    std::string toolTip;
    std::size_t panel = 0;

    bool operator==(const Node&) const = default;
};

struct Edge {
    enum class Role {
        Down,   ///< Leads to a later rank. A node's edges keep their order where they can.
        Across, ///< Has no say in the layout, and is drawn as one arc.
    };

    std::string from;
    std::string to;
    std::string label;
    std::string id; ///< Only an edge that has one can be selected.
    Role role = Role::Down;
    Stroke stroke = Stroke::Solid;
    Tone tone = Tone::Plain;
    bool hasArrow = true;
    std::string toolTip;

    bool operator==(const Edge&) const = default;
};

enum class Direction { Down, Right, Left };

/// A part of a diagram that is laid out by itself. Panels stand side by side.
struct Panel {
    std::string title;
    Direction direction = Direction::Right;
    /// Puts the nodes that lead no further in the last rank, from where edges to the next panel have a free way.
    bool alignsLeaves = false;

    bool operator==(const Panel&) const = default;
};

struct Diagram {
    std::string title; ///< Names the picture in a file; it is not drawn.
    std::vector<Node> nodes;
    std::vector<Edge> edges;                           ///< One with an unknown end is left out.
    std::vector<Panel> panels = std::vector<Panel>(1); ///< At least one.

    bool operator==(const Diagram&) const = default;
};

} // namespace espalier::diagram
