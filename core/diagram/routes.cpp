#include "diagram/routes.h"

#include <algorithm>
#include <cmath>

namespace espalier::diagram {
namespace {

constexpr double arrowLength = 7;
constexpr double arrowHalfWidth = 3.2;
constexpr double leastBow = 26;
/// No box fits into a narrower gap.
constexpr double nextBoxGap = 44;

double distance(Point first, Point second)
{
    return std::hypot(second.x - first.x, second.y - first.y);
}

Rect transposed(const Rect& box)
{
    return {box.y, box.x, box.height, box.width};
}

/// For ranks that are columns. `outwards` is 1 if the root is on the left, and -1 if it is on the right.
std::vector<Point> arcInColumns(const Rect& from, const Rect& to, double outwards, bool mayBeStraight)
{
    if (from.x > to.x + to.width || to.x > from.x + from.width)
        return bridgeBetween(from, to);
    if (const double gap = to.y - from.y - from.height; mayBeStraight && gap > 0 && gap < nextBoxGap) {
        const double x = (std::max(from.x, to.x) + std::min(from.x + from.width, to.x + to.width)) / 2;
        return {{x, to.y - gap}, {x, to.y - gap}, {x, to.y - gap / 2}, {x, to.y}};
    }
    const double spread = from.y == to.y ? from.height / 4 : 0;
    const Point start{from.centre().x + outwards * from.width / 2, from.centre().y - spread};
    const Point end{to.centre().x + outwards * to.width / 2, to.centre().y + spread};
    const double bow = leastBow + std::min(std::abs(end.y - start.y) / 4, leastBow);
    const double x = outwards > 0 ? std::max(start.x, end.x) + bow : std::min(start.x, end.x) - bow;
    return {start, {x, start.y - 2 * spread}, {x, end.y + 2 * spread}, end};
}

} // namespace

std::vector<Point> crossing(Point start, double leave, double arrive, Point end)
{
    const Point first{leave, start.y};
    const Point second{arrive, end.y};
    const double middle = (leave + arrive) / 2;
    return {start, start, first, first, {middle, start.y}, {middle, end.y}, second, second, end, end};
}

std::vector<Point> bridgeBetween(const Rect& from, const Rect& to)
{
    const bool goesRight = from.centre().x < to.centre().x;
    const Point start{goesRight ? from.x + from.width : from.x, from.centre().y};
    const Point end{goesRight ? to.x : to.x + to.width, to.centre().y};
    const double middle = (start.x + end.x) / 2;
    return {start, {middle, start.y}, {middle, end.y}, end};
}

std::vector<Point> arcBetween(const Rect& from, const Rect& to, Direction direction, bool mayBeStraight)
{
    if (direction != Direction::Down)
        return arcInColumns(from, to, direction == Direction::Right ? 1 : -1, mayBeStraight);
    std::vector<Point> curve = arcInColumns(transposed(from), transposed(to), 1, mayBeStraight);
    for (Point& point : curve)
        std::swap(point.x, point.y);
    return curve;
}

void placeLabel(Rect& label, const std::vector<Point>& curve)
{
    const Point* bend = &curve[curve.size() / 6 * 3];
    const Point middle{(bend[0].x + 3 * bend[1].x + 3 * bend[2].x + bend[3].x) / 8,
                       (bend[0].y + 3 * bend[1].y + 3 * bend[2].y + bend[3].y) / 8};
    label.x = middle.x - label.width / 2;
    label.y = middle.y - label.height / 2;
    if (distance(curve.front(), curve.back()) < nextBoxGap) {
        const bool bowsLeft = curve[1].x < curve[0].x;
        label.x += (bowsLeft ? -1 : 1) * (label.width / 2 + 2 * arrowHalfWidth);
        label.y = (curve.front().y + curve.back().y - label.height) / 2;
    }
}

std::vector<Point> cutArrow(std::vector<Point>& curve)
{
    const Point tip = curve.back();
    const auto behind =
        std::find_if(curve.rbegin(), curve.rend(), [&](Point point) { return distance(point, tip) > 1; });
    if (behind == curve.rend())
        return {};
    const double length = distance(*behind, tip);
    const Point along{(tip.x - behind->x) / length, (tip.y - behind->y) / length};
    const Point base{tip.x - along.x * arrowLength, tip.y - along.y * arrowLength};
    if (distance(curve[curve.size() - 2], tip) < arrowLength)
        curve[curve.size() - 2] = base;
    curve.back() = base;
    return {tip,
            {base.x - along.y * arrowHalfWidth, base.y + along.x * arrowHalfWidth},
            {base.x + along.y * arrowHalfWidth, base.y - along.x * arrowHalfWidth}};
}

} // namespace espalier::diagram
