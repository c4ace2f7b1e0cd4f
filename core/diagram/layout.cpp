#include "diagram/layout.h"

#include "base/monitor.h"
#include "base/text_tools.h"
#include "diagram/columns.h"
#include "diagram/layout_program.h"
#include "diagram/routes.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace espalier::diagram {
namespace {

constexpr double margin = 12;
constexpr double panelGap = 100;
constexpr double titleHeight = 24;
constexpr double lineHeight = 15;
constexpr double rowHeight = 18;
constexpr double indentWidth = 10;
constexpr double padding = 9;
constexpr std::size_t longestCaption = 60;
/// Graphviz takes minutes over a dense graph, so beyond this many edges outside a spanning forest it gets none of them.
constexpr std::size_t mostExtraEdges = 150;

void shift(Rect& box, Point by)
{
    box.x += by.x;
    box.y += by.y;
}

void shift(std::vector<Point>& points, Point by)
{
    for (Point& point : points)
        point = {point.x + by.x, point.y + by.y};
}

class Bounds {
public:
    void add(Point point)
    {
        m_least = {std::min(m_least.x, point.x), std::min(m_least.y, point.y)};
        m_most = {std::max(m_most.x, point.x), std::max(m_most.y, point.y)};
    }
    void add(const Rect& box)
    {
        if (box.width > 0)
            add(std::vector<Point>{{box.x, box.y}, {box.x + box.width, box.y + box.height}});
    }
    void add(const std::vector<Point>& points)
    {
        for (const Point point : points)
            add(point);
    }
    [[nodiscard]] Rect rect() const
    {
        return m_least.x > m_most.x ? Rect() : Rect{m_least.x, m_least.y, m_most.x - m_least.x, m_most.y - m_least.y};
    }

private:
    static constexpr double far = std::numeric_limits<double>::max();

    Point m_least{far, far};
    Point m_most{-far, -far};
};

class Planner {
public:
    Planner(const Diagram& diagram, const Measure& measure) : m_diagram(diagram), m_measure(measure) {}

    Layout run(const Monitor& monitor)
    {
        m_layout.title = m_diagram.title;
        std::map<std::string_view, Skeleton::End> ends;
        for (const Node& node : m_diagram.nodes) {
            monitor.throwIfStopped();
            ends.insert({node.id, {m_layout.nodes.size(), 0}});
            for (std::size_t row = 0; row < node.rows.size(); ++row)
                ends.insert({node.rows[row].id, {m_layout.nodes.size(), row + 1}});
            m_layout.nodes.push_back(sized(node));
        }
        ends.erase("");
        for (const Edge& edge : m_diagram.edges) {
            if (!ends.contains(edge.from) || !ends.contains(edge.to))
                continue;
            m_ends.emplace_back(ends[edge.from], ends[edge.to]);
            const Tone tone = edge.tone == Tone::Plain ? Tone::Muted : edge.tone;
            m_layout.edges.push_back({.edge = edge, .label = caption(edge.label, Type::Small, tone, {}, lineHeight)});
        }
        std::vector<Skeleton> skeletons;
        for (std::size_t panel = 0; panel < m_diagram.panels.size(); ++panel) {
            monitor.throwIfStopped();
            skeletons.push_back(skeletonOf(panel));
        }
        arrange(skeletons, monitor.stop);
        double left = 0;
        for (std::size_t panel = 0; panel < skeletons.size(); ++panel) {
            monitor.throwIfStopped();
            m_spans.emplace_back(left, left + placePanel(panel, skeletons[panel], left));
            left = m_spans.back().second + panelGap;
        }
        for (std::size_t index = 0; index < m_ends.size(); ++index)
            finishEdge(index);
        frame();
        return std::move(m_layout);
    }

private:
    [[nodiscard]] Caption caption(std::string_view text, Type type, Tone tone, Point corner, double height) const
    {
        std::string shown = shownText(text, longestCaption);
        const double width = shown.empty() ? 0 : m_measure(shown, type);
        return {std::move(shown), {corner.x, corner.y, width, height}, type, tone};
    }

    /// With its corner at the origin.
    [[nodiscard]] PlacedNode sized(const Node& node) const
    {
        PlacedNode placed{node, {0, 0, 0, titleHeight}};
        std::vector<Caption>& captions = placed.captions;
        captions.push_back(caption(node.title, Type::Title, node.tone, {padding, 0}, titleHeight));
        if (!node.detail.empty())
            captions.push_back(
                caption(node.detail, Type::Small, Tone::Muted, {padding + captions[0].box.width + 5, 1}, titleHeight));
        double right = captions.back().box.x + captions.back().box.width;
        placed.bands.push_back(placed.box);
        std::vector<Caption> details;
        for (const Row& row : node.rows) {
            const Point corner{padding + indentWidth * row.indent, placed.box.height};
            captions.push_back(caption(row.text, Type::Small, row.tone, corner, rowHeight));
            details.push_back(caption(row.detail, Type::Small, Tone::Muted, corner, rowHeight));
            right = std::max(right, corner.x + captions.back().box.width + padding + details.back().box.width);
            placed.bands.push_back({0, corner.y, 0, rowHeight});
            placed.box.height += rowHeight;
        }
        placed.box.width = std::ceil(std::max(right + padding, titleHeight));
        for (Rect& band : placed.bands)
            band.width = placed.box.width;
        for (Caption& detail : details) {
            detail.box.x = right - detail.box.width;
            if (!detail.text.empty())
                captions.push_back(std::move(detail));
        }
        placed.radius = node.shape == Node::Shape::Pill ? titleHeight / 2 : 4;
        return placed;
    }

    [[nodiscard]] std::size_t panelOf(std::size_t node) const
    {
        return std::min(m_diagram.nodes[node].panel, m_diagram.panels.size() - 1);
    }

    [[nodiscard]] std::vector<std::size_t> edgesWithin(std::size_t panel, Edge::Role role) const
    {
        std::vector<std::size_t> edges;
        for (std::size_t index = 0; index < m_ends.size(); ++index) {
            const auto [from, to] = m_ends[index];
            if (m_layout.edges[index].edge.role == role && panelOf(from.box) == panel && panelOf(to.box) == panel &&
                from.box != to.box)
                edges.push_back(index);
        }
        return edges;
    }

    /// Those of a breadth-first spanning forest, and the others too if they are few.
    [[nodiscard]] std::vector<std::size_t> rankingEdges(std::size_t panel) const
    {
        const std::vector<std::size_t> all = edgesWithin(panel, Edge::Role::Down);
        std::vector<std::vector<std::size_t>> leaving(m_layout.nodes.size());
        for (const std::size_t edge : all)
            leaving[m_ends[edge].first.box].push_back(edge);
        std::vector<std::size_t> forest;
        std::vector<bool> isReached(leaving.size());
        for (std::size_t root = 0; root < leaving.size(); ++root) {
            std::vector<std::size_t> queue(isReached[root] ? 0 : 1, root);
            isReached[root] = true;
            for (std::size_t next = 0; next < queue.size(); ++next) {
                for (const std::size_t edge : leaving[queue[next]]) {
                    if (const std::size_t to = m_ends[edge].second.box; !isReached[to]) {
                        isReached[to] = true;
                        queue.push_back(to);
                        forest.push_back(edge);
                    }
                }
            }
        }
        return all.size() - forest.size() <= mostExtraEdges ? all : forest;
    }

    /// The box that each node of the panel has in its skeleton.
    [[nodiscard]] std::map<std::size_t, std::size_t> boxesOf(std::size_t panel) const
    {
        std::map<std::size_t, std::size_t> boxes;
        for (std::size_t node = 0; node < m_layout.nodes.size(); ++node) {
            if (panelOf(node) == panel)
                boxes.emplace(node, boxes.size());
        }
        return boxes;
    }

    [[nodiscard]] Skeleton skeletonOf(std::size_t panel) const
    {
        const auto& [title, direction, alignsLeaves] = m_diagram.panels[panel];
        // An arrow to the next box of a rank is straight, and needs a length.
        const auto hasArrow = [this](std::size_t edge) { return m_layout.edges[edge].edge.hasArrow; };
        const bool needsRoom =
            direction == Direction::Down || std::ranges::any_of(edgesWithin(panel, Edge::Role::Across), hasArrow);
        Skeleton skeleton{direction, needsRoom ? 16.0 : 7.0, alignsLeaves};
        std::map<std::size_t, std::size_t> boxes = boxesOf(panel);
        for (const auto& [node, box] : boxes)
            skeleton.boxes.push_back({m_layout.nodes[node].box, m_layout.nodes[node].bands});
        for (const std::size_t edge : rankingEdges(panel)) {
            const auto [from, to] = m_ends[edge];
            skeleton.links.push_back(
                {{boxes[from.box], from.band}, {boxes[to.box], to.band}, m_layout.edges[edge].label.box});
        }
        return skeleton;
    }

    /// Returns its width.
    double placePanel(std::size_t panel, Skeleton& skeleton, double left)
    {
        const auto& [title, direction, alignsLeaves] = m_diagram.panels[panel];
        const std::vector<std::size_t> edges = rankingEdges(panel);
        tidyColumns(skeleton);

        Bounds bounds;
        for (const Skeleton::Box& box : skeleton.boxes)
            bounds.add(box.rect);
        for (const Skeleton::Link& link : skeleton.links)
            bounds.add(link.curve);
        const Point by{left - bounds.rect().x, -bounds.rect().y};
        for (const auto& [node, box] : boxesOf(panel))
            move(m_layout.nodes[node], {skeleton.boxes[box].rect.x + by.x, skeleton.boxes[box].rect.y + by.y});
        for (std::size_t link = 0; link < edges.size(); ++link) {
            PlacedEdge& edge = m_layout.edges[edges[link]];
            edge.curve = std::move(skeleton.links[link].curve);
            edge.label.box = skeleton.links[link].label;
            move(edge, by);
        }
        if (title.empty())
            return bounds.rect().width;
        Caption& heading =
            m_layout.headings.emplace_back(caption(title, Type::Small, Tone::Muted, {left, -titleHeight}, titleHeight));
        const double width = std::max(bounds.rect().width, heading.box.width);
        heading.box.x += direction == Direction::Left ? width - heading.box.width : 0;
        return width;
    }

    void finishEdge(std::size_t index)
    {
        const auto [from, to] = m_ends[index];
        PlacedEdge& edge = m_layout.edges[index];
        if (edge.curve.empty()) {
            const Direction direction = m_diagram.panels[panelOf(from.box)].direction;
            const Rect& start = m_layout.nodes[from.box].bands[from.band];
            const Rect& end = m_layout.nodes[to.box].bands[to.band];
            // A straight arrow to or from a row would be hidden by the rest of its box.
            const bool mayBeStraight =
                edge.edge.hasArrow && to.band == 0 && from.band + 1 == m_layout.nodes[from.box].bands.size();
            edge.curve = panelOf(from.box) == panelOf(to.box)
                             ? arcBetween(start, end, direction, mayBeStraight)
                             : betweenPanels(start, end, panelOf(from.box), panelOf(to.box));
            placeLabel(edge.label.box, edge.curve);
        }
        if (edge.edge.hasArrow)
            edge.arrow = cutArrow(edge.curve);
    }

    [[nodiscard]] std::vector<Point> betweenPanels(const Rect& start, const Rect& end, std::size_t from,
                                                   std::size_t to) const
    {
        const std::vector<Point> direct = bridgeBetween(start, end);
        const auto facingSide = [this](std::size_t own, std::size_t other) {
            return own < other ? m_spans[own].second : m_spans[own].first;
        };
        constexpr double arrowRoom = 9;
        return crossing(direct.front(), facingSide(from, to),
                        facingSide(to, from) + (from < to ? -arrowRoom : arrowRoom), direct.back());
    }

    static void move(PlacedNode& node, Point by)
    {
        shift(node.box, by);
        for (Rect& band : node.bands)
            shift(band, by);
        for (Caption& each : node.captions)
            shift(each.box, by);
    }

    static void move(PlacedEdge& edge, Point by)
    {
        shift(edge.curve, by);
        shift(edge.arrow, by);
        shift(edge.label.box, by);
    }

    void frame()
    {
        Bounds bounds;
        for (const Caption& heading : m_layout.headings)
            bounds.add(heading.box);
        for (const PlacedNode& node : m_layout.nodes)
            bounds.add(node.box);
        for (const PlacedEdge& edge : m_layout.edges) {
            bounds.add(edge.curve);
            bounds.add(edge.label.box);
        }
        const Rect all = bounds.rect();
        const Point by{margin - all.x, margin - all.y};
        for (Caption& heading : m_layout.headings)
            shift(heading.box, by);
        for (PlacedNode& node : m_layout.nodes)
            move(node, by);
        for (PlacedEdge& edge : m_layout.edges)
            move(edge, by);
        m_layout.width = all.width + 2 * margin;
        m_layout.height = all.height + 2 * margin;
    }

    const Diagram& m_diagram;
    const Measure& m_measure;
    Layout m_layout;
    std::vector<std::pair<double, double>> m_spans;              ///< The left and the right of each panel.
    std::vector<std::pair<Skeleton::End, Skeleton::End>> m_ends; ///< Of each placed edge, with nodes as boxes.
};

} // namespace

std::string shownText(std::string_view text, std::size_t most)
{
    const std::u32string characters = decodeUtf8(text.substr(0, firstInvalidUtf8(text).value_or(text.size())));
    std::string shown;
    for (const char32_t c : characters.substr(0, most))
        appendUtf8(shown, c < ' ' || c == 0xFFFE || c == 0xFFFF ? U' ' : c);
    return characters.size() > most || firstInvalidUtf8(text) ? shown + "…" : shown;
}

double estimatedWidth(std::string_view text, Type type)
{
    constexpr std::u32string_view narrow = U" !'(),./:;I[]fijlrt|";
    constexpr std::u32string_view wide = U"%@MWmw…";
    constexpr char32_t firstIdeograph = 0x2E80;
    double ems = 0;
    for (const char32_t c : decodeUtf8(text)) {
        if (narrow.find(c) != std::u32string_view::npos)
            ems += 0.37;
        else if (wide.find(c) != std::u32string_view::npos || c >= firstIdeograph)
            ems += 1;
        else
            ems += c >= 'a' && c <= 'z' ? 0.62 : 0.72;
    }
    return ems * pixelSize(type);
}

Layout layOut(const Diagram& diagram, const std::stop_token& stop, const Measure& measure)
{
    return Planner(diagram, measure).run({.stop = stop});
}

} // namespace espalier::diagram
