#pragma once

#include "base/diagram.h"

#include <functional>
#include <stop_token>
#include <string_view>

namespace espalier::diagram {

/// In pixels, with y growing downwards.
struct Point {
    double x = 0;
    double y = 0;
};

struct Rect {
    double x = 0;
    double y = 0;
    double width = 0;
    double height = 0;

    [[nodiscard]] Point centre() const { return {x + width / 2, y + height / 2}; }
};

enum class Type { Title, Small };

constexpr int pixelSize(Type type)
{
    return type == Type::Title ? 13 : 11;
}

/// One line of text, to be drawn from the left of its box and in the middle of its height.
struct Caption {
    std::string text;
    Rect box;
    Type type = Type::Small;
    Tone tone = Tone::Plain;
};

struct PlacedNode {
    Node node;
    Rect box;
    double radius = 0; ///< Of the corners.
    std::vector<Caption> captions;
    std::vector<Rect> bands; ///< The title's part of the box, then each row's.
};

struct PlacedEdge {
    Edge edge;
    std::vector<Point> curve; ///< A start, then three points for each cubic Bézier segment.
    std::vector<Point> arrow; ///< A triangle, or nothing.
    Caption label;
};

/// All that a painter needs. It lies between the origin and `width` and `height`, with a margin.
struct Layout {
    std::string title;
    double width = 0;
    double height = 0;
    std::vector<Caption> headings;
    std::vector<PlacedNode> nodes; ///< In the order of the diagram.
    std::vector<PlacedEdge> edges;
};

/// The text on one line, with only characters that XML can hold, and cut short after `most` of them.
std::string shownText(std::string_view text, std::size_t most = 1000);

using Measure = std::function<double(std::string_view text, Type type)>;

/// A width that is enough for the text in common sans-serif fonts.
double estimatedWidth(std::string_view text, Type type);

/// Lays the diagram out with Graphviz, in a process of its own. Throws a Failure if that fails, and Cancelled on
/// request.
Layout layOut(const Diagram& diagram, const std::stop_token& stop = {}, const Measure& measure = estimatedWidth);

} // namespace espalier::diagram
