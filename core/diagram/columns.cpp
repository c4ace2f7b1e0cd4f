#include "diagram/columns.h"

#include "diagram/routes.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace espalier::diagram {
namespace {

constexpr double arrowRoom = 9;

/// For a skeleton whose root is on the left.
class Columns {
public:
    explicit Columns(Skeleton& skeleton)
        : m_boxes(skeleton.boxes), m_links(skeleton.links), m_columnOf(m_boxes.size()), m_arrivals(m_boxes.size())
    {
        std::vector<std::size_t> order(m_boxes.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [this](std::size_t box) { return m_boxes[box].rect.centre().x; });
        for (const std::size_t box : order) {
            const Rect& rect = m_boxes[box].rect;
            if (m_columns.empty() || rect.centre().x > m_columns.back().right)
                m_columns.push_back({rect.x, rect.x});
            Column& column = m_columns.back();
            column.left = std::min(column.left, rect.x);
            column.right = std::max(column.right, rect.x + rect.width);
            column.boxes.push_back(box);
            m_columnOf[box] = m_columns.size() - 1;
        }
        for (const Skeleton::Link& link : m_links) {
            ++m_arrivals[link.to.box];
            double& room = m_columns[m_columnOf[link.to.box]].labelRoom;
            room = std::max(room, link.label.width);
        }
    }

    void tidy()
    {
        for (Skeleton::Link& link : m_links) {
            if (hasDirectWay(link))
                straighten(link);
            else if (!link.curve.empty())
                followBoxes(link);
        }
        for (std::size_t box = 0; box < m_boxes.size(); ++box)
            m_boxes[box].rect.x += shiftOf(box);
    }

private:
    struct Column {
        double left = 0;
        double right = 0;
        double labelRoom = 0;
        std::vector<std::size_t> boxes;
    };

    [[nodiscard]] double shiftOf(std::size_t box) const
    {
        return m_columns[m_columnOf[box]].left - m_boxes[box].rect.x;
    }

    [[nodiscard]] double heightOf(Skeleton::End end) const
    {
        return m_boxes[end.box].rect.y + m_boxes[end.box].bands[end.band].centre().y;
    }

    [[nodiscard]] bool hasDirectWay(const Skeleton::Link& link) const
    {
        const auto isInTheWay = [this, y = heightOf(link.to)](std::size_t box) {
            constexpr double clearance = 3;
            return std::abs(m_boxes[box].rect.centre().y - y) < m_boxes[box].rect.height / 2 + clearance;
        };
        for (std::size_t column = m_columnOf[link.from.box] + 1; column < m_columnOf[link.to.box]; ++column) {
            if (std::ranges::any_of(m_columns[column].boxes, isInTheWay))
                return false;
        }
        return m_columnOf[link.from.box] < m_columnOf[link.to.box] && m_arrivals[link.to.box] == 1;
    }

    void straighten(Skeleton::Link& link) const
    {
        const Column& own = m_columns[m_columnOf[link.from.box]];
        const Column& next = m_columns[m_columnOf[link.from.box] + 1];
        const Point end{m_columns[m_columnOf[link.to.box]].left, heightOf(link.to)};
        link.curve = crossing({own.left + m_boxes[link.from.box].rect.width, heightOf(link.from)}, own.right,
                              std::max(own.right, next.left - next.labelRoom - arrowRoom), end);
        link.label.x = end.x - arrowRoom - link.label.width;
        link.label.y = end.y - link.label.height - 2;
    }

    void followBoxes(Skeleton::Link& link) const
    {
        std::vector<Point>& curve = link.curve;
        for (auto point = curve.end() - 2; point != curve.end(); ++point)
            point->x += shiftOf(link.to.box);
        const Point port = curve.front();
        const Point start{port.x + shiftOf(link.from.box), port.y};
        curve.insert(curve.begin(), {start, start, port});
    }

    std::vector<Skeleton::Box>& m_boxes;
    std::vector<Skeleton::Link>& m_links;
    std::vector<Column> m_columns;
    std::vector<std::size_t> m_columnOf;
    std::vector<std::size_t> m_arrivals;
};

void mirror(Skeleton& skeleton)
{
    for (Skeleton::Box& box : skeleton.boxes)
        box.rect.x = -box.rect.x - box.rect.width;
    for (Skeleton::Link& link : skeleton.links) {
        link.label.x = -link.label.x - link.label.width;
        for (Point& point : link.curve)
            point.x = -point.x;
    }
}

} // namespace

void tidyColumns(Skeleton& skeleton)
{
    if (skeleton.direction == Direction::Down)
        return;
    if (skeleton.direction == Direction::Left)
        mirror(skeleton);
    Columns(skeleton).tidy();
    if (skeleton.direction == Direction::Left)
        mirror(skeleton);
}

} // namespace espalier::diagram
