#include "diagram/printers.h"

#include "xml/writer.h"

#include <array>
#include <charconv>
#include <cmath>
#include <map>

namespace espalier::diagram {
namespace {

/// On white paper.
std::string colourOf(Tone tone)
{
    switch (tone) {
    case Tone::Muted: return "#6b7078";
    case Tone::Accent: return "#2364ba";
    case Tone::Warning: return "#9c6200";
    case Tone::Error: return "#c0332b";
    case Tone::Invented: return "#7d49b8";
    default: return "#1f2329";
    }
}

std::string outlineOf(Tone tone)
{
    return colourOf(tone == Tone::Plain ? Tone::Muted : tone);
}

/// For the inside of a DOT string, in which Graphviz would also expand \N and &entities;.
std::string dotText(std::string_view text)
{
    std::string escaped;
    for (const char c : shownText(text)) {
        if (c == '&')
            escaped += "&amp;";
        else
            escaped.append(c == '"' || c == '\\' ? "\\" : "").push_back(c);
    }
    return escaped;
}

std::string dotStyle(Stroke stroke)
{
    return stroke == Stroke::Dashed ? "dashed" : stroke == Stroke::Dotted ? "dotted" : "solid";
}

std::string dotNode(const Node& node, std::size_t number)
{
    std::string label = dotText(node.title) + (node.detail.empty() ? "" : "  " + dotText(node.detail));
    label += node.rows.empty() ? "" : "\\n";
    for (const Row& row : node.rows) {
        label.append(2 * static_cast<std::size_t>(row.indent), ' ').append(dotText(row.text));
        label += (row.detail.empty() ? "" : "  " + dotText(row.detail)) + "\\l";
    }
    std::string text = 'n' + std::to_string(number) + " [label=\"" + label + '"';
    if (node.shape == Node::Shape::Pill || node.stroke != Stroke::Solid)
        text += ", style=\"" + dotStyle(node.stroke) + (node.shape == Node::Shape::Pill ? ",rounded\"" : "\"");
    if (node.stroke == Stroke::Double)
        text += ", peripheries=2";
    if (node.tone != Tone::Plain)
        text += ", color=\"" + colourOf(node.tone) + "\", fontcolor=\"" + colourOf(node.tone) + '"';
    return text + "];\n";
}

std::string dotEdge(const Edge& edge, std::size_t from, std::size_t to)
{
    const std::string colour = outlineOf(edge.tone);
    std::string text = 'n' + std::to_string(from) + " -> n" + std::to_string(to) + " [color=\"" + colour +
                       (edge.stroke == Stroke::Double ? ":invis:" + colour : "") + '"';
    if (!edge.label.empty())
        text += ", label=\"" + dotText(edge.label) + '"';
    if (dotStyle(edge.stroke) != "solid")
        text += ", style=" + dotStyle(edge.stroke);
    return text + (edge.hasArrow ? "" : ", dir=none") + (edge.role == Edge::Role::Across ? ", constraint=false" : "") +
           "];\n";
}

/// To a tenth, and with a decimal point in every locale.
std::string number(double value)
{
    std::array<char, 32> digits{};
    return {digits.begin(),
            std::to_chars(digits.begin(), digits.end(), std::round(value * 10) / 10, std::chars_format::fixed).ptr};
}

std::string attribute(std::string_view name, const std::string& value)
{
    return ' ' + std::string(name) + "=\"" + value + '"';
}

std::string svgText(std::string_view text)
{
    std::string escaped;
    xml::appendEscapedText(escaped, shownText(text));
    return escaped;
}

std::string svgTitle(std::string_view text)
{
    return text.empty() ? "" : "<title>" + svgText(text) + "</title>";
}

std::string svgPoints(const std::vector<Point>& points, std::string_view afterFirst)
{
    std::string text;
    for (const Point& point : points)
        text += number(point.x) + ',' + number(point.y) + std::string(&point == &points.front() ? afterFirst : " ");
    text.pop_back();
    return text;
}

std::string svgPen(Tone tone, Stroke stroke)
{
    const std::string dashes = stroke == Stroke::Dashed ? "5 3" : stroke == Stroke::Dotted ? "1.5 2.5" : "";
    return attribute("stroke", outlineOf(tone)) + (dashes.empty() ? "" : attribute("stroke-dasharray", dashes));
}

std::string svgRect(const Rect& box, double radius, const std::string& pen)
{
    return "<rect" + attribute("x", number(box.x)) + attribute("y", number(box.y)) +
           attribute("width", number(box.width)) + attribute("height", number(box.height)) +
           attribute("rx", number(radius)) + attribute("fill", "white") + pen + "/>";
}

std::string svgCaption(const Caption& caption)
{
    constexpr double middleToBaseline = 0.35;
    return "<text" + attribute("x", number(caption.box.x)) +
           attribute("y", number(caption.box.centre().y + middleToBaseline * pixelSize(caption.type))) +
           attribute("font-size", number(pixelSize(caption.type))) + attribute("fill", colourOf(caption.tone)) + '>' +
           svgText(caption.text) + "</text>";
}

std::string svgEdge(const PlacedEdge& placed)
{
    const Edge& edge = placed.edge;
    const std::string path = "<path" + attribute("d", 'M' + svgPoints(placed.curve, " C")) + attribute("fill", "none");
    std::string text = path + svgPen(edge.tone, edge.stroke);
    if (edge.stroke == Stroke::Double)
        text += attribute("stroke-width", "4") + "/>" + path + attribute("stroke", "white") +
                attribute("stroke-width", "2");
    text += "/>";
    if (!placed.arrow.empty())
        text += "<polygon" + attribute("points", svgPoints(placed.arrow, " ")) +
                attribute("fill", outlineOf(edge.tone)) + "/>";
    if (!placed.label.text.empty())
        text += svgRect(placed.label.box, 0, {}) + svgCaption(placed.label);
    return "<g>" + svgTitle(edge.toolTip) + text + "</g>\n";
}

std::string svgNode(const PlacedNode& placed)
{
    const Rect& box = placed.box;
    const std::string pen = svgPen(placed.node.tone, placed.node.stroke);
    std::string text = svgRect(box, placed.radius, pen);
    if (placed.node.stroke == Stroke::Double)
        text += svgRect({box.x + 2.5, box.y + 2.5, box.width - 5, box.height - 5}, placed.radius - 2.5, pen);
    if (placed.bands.size() > 1)
        text += "<path" +
                attribute("d", 'M' + number(box.x) + ',' + number(placed.bands[1].y) + 'h' + number(box.width)) + pen +
                "/>";
    for (const Caption& caption : placed.captions)
        text += svgCaption(caption);
    return "<g>" + svgTitle(placed.node.toolTip) + text + "</g>\n";
}

} // namespace

std::string toDot(const Diagram& diagram)
{
    const bool goesDown = diagram.panels.front().direction == Direction::Down;
    std::string text = "digraph \"" + dotText(diagram.title) + "\" {\n  rankdir=" + (goesDown ? "TB" : "LR") +
                       ";\n  node [shape=box, fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\"];\n";
    std::map<std::string_view, std::size_t> numbers;
    for (std::size_t panel = 0; panel < diagram.panels.size(); ++panel) {
        const std::string& title = diagram.panels[panel].title;
        if (!title.empty())
            text += "  subgraph cluster" + std::to_string(panel) + " {\n    label=\"" + dotText(title) + "\";\n";
        for (std::size_t index = 0; index < diagram.nodes.size(); ++index) {
            const Node& node = diagram.nodes[index];
            numbers.emplace(node.id, index);
            for (const Row& row : node.rows)
                numbers.emplace(row.id, index);
            if (std::min(node.panel, diagram.panels.size() - 1) == panel)
                text += (title.empty() ? "  " : "    ") + dotNode(node, index);
        }
        text += title.empty() ? "" : "  }\n";
    }
    numbers.erase("");
    for (const Edge& edge : diagram.edges) {
        if (numbers.contains(edge.from) && numbers.contains(edge.to))
            text += "  " + dotEdge(edge, numbers[edge.from], numbers[edge.to]);
    }
    return text + "}\n";
}

std::string toSvg(const Layout& layout)
{
    const std::string width = number(std::ceil(layout.width));
    const std::string height = number(std::ceil(layout.height));
    std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg" +
                       attribute("xmlns", "http://www.w3.org/2000/svg") + attribute("width", width) +
                       attribute("height", height) + attribute("viewBox", "0 0 " + width + ' ' + height) +
                       attribute("font-family", "sans-serif") + ">\n" + svgTitle(layout.title) +
                       svgRect({0, 0, std::ceil(layout.width), std::ceil(layout.height)}, 0, {}) + '\n';
    for (const Caption& heading : layout.headings)
        text += svgCaption(heading) + '\n';
    for (const PlacedEdge& edge : layout.edges)
        text += svgEdge(edge);
    for (const PlacedNode& node : layout.nodes)
        text += svgNode(node);
    return text + "</svg>\n";
}

} // namespace espalier::diagram
