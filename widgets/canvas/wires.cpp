#include "widgets/canvas/wires.h"

#include <QLineF>

#include <cmath>
#include <map>

namespace espalier::widgets {
namespace {

using Place = Anchor::Place;

QPointF portOf(Side side, const Anchor& anchor, QSize gutter)
{
    return {static_cast<qreal>(side == Side::Source ? portInset : gutter.width() - portInset), anchor.y - 0.5};
}

/// From one row to another of the same tree. Longer loops swing wider, so that they nest.
QPainterPath loop(QPointF from, QPointF to, qreal direction, qreal widest)
{
    const QPointF swing(direction * std::min(widest, 22 + std::abs(to.y() - from.y()) * 0.22), 0);
    QPainterPath path(from);
    path.cubicTo(from + swing, to + swing, to);
    return path;
}

QPainterPath stub(QPointF from, qreal direction, Place towards)
{
    const QPointF tip = from + QPointF(direction * 30, towards == Place::Above ? -9 : towards == Place::Below ? 9 : 0);
    QPainterPath path(from);
    path.quadTo(from + QPointF(direction * 20, 0), tip);
    return path;
}

qreal distanceTo(const QPainterPath& path, QPointF point)
{
    qreal nearest = qInf();
    for (const QPolygonF& polygon : path.toSubpathPolygons()) {
        for (qsizetype i = 1; i < polygon.size(); ++i) {
            const QPointF along = polygon[i] - polygon[i - 1];
            const qreal share =
                QPointF::dotProduct(point - polygon[i - 1], along) / std::max(QPointF::dotProduct(along, along), 1e-9);
            nearest = std::min(nearest, QLineF(point, polygon[i - 1] + along * std::clamp(share, 0.0, 1.0)).length());
        }
    }
    return nearest;
}

} // namespace

QPainterPath levelCurve(QPointF from, QPointF to, qreal sag)
{
    const qreal reach = (to.x() - from.x()) * 0.45;
    QPainterPath path(from);
    path.cubicTo(from + QPointF(reach, sag), to + QPointF(-reach, sag), to);
    return path;
}

std::vector<Wire> routeWires(const std::vector<Link>& links, QSize gutter,
                             const std::function<Anchor(const End&)>& anchorOf)
{
    using Rows = std::tuple<Side, int, Side, Place, int>;
    using Look = std::pair<std::size_t, bool>; // The rule, and whether it is only suggested.
    std::map<Rows, std::map<Look, std::size_t>> routed;
    std::vector<Wire> wires;
    for (LinkId id = 0; id < links.size(); ++id) {
        for (auto [from, to] : links[id].lines) {
            Anchor start = anchorOf(from);
            Anchor finish = anchorOf(to);
            if (start.place != Place::Shown) {
                std::swap(from, to);
                std::swap(start, finish);
            }
            if (start.place != Place::Shown)
                continue;

            const bool isStub = finish.place != Place::Shown;
            auto& parallel = routed[{from.side, start.y, to.side, finish.place, isStub ? 0 : finish.y}];
            const Look look{links[id].rule, links[id].stroke == Link::Stroke::Suggested};
            const auto [entry, isNew] = parallel.try_emplace(look, wires.size());
            if (!isNew) {
                if (std::vector<LinkId>& bundle = wires[entry->second].links; bundle.back() != id)
                    bundle.push_back(id);
                continue;
            }
            const QPointF port = portOf(from.side, start, gutter);
            const qreal direction = from.side == Side::Source ? 1 : -1;
            const qreal sag = 7.0 * static_cast<qreal>(parallel.size() - 1);
            const QPainterPath path = isStub ? stub(port, direction, finish.place)
                                      : from.side == to.side
                                          ? loop(port, portOf(to.side, finish, gutter), direction, gutter.width() * 0.5)
                                          : levelCurve(port, portOf(to.side, finish, gutter), sag);
            wires.push_back({path, {id}, from, to, isStub});
        }
    }
    return wires;
}

const Wire* wireAt(const std::vector<Wire>& wires, QPointF point)
{
    constexpr qreal reach = 7;
    const Wire* nearest = nullptr;
    qreal least = reach;
    for (const Wire& wire : wires) {
        if (!wire.path.controlPointRect().adjusted(-reach, -reach, reach, reach).contains(point))
            continue;
        if (const qreal distance = distanceTo(wire.path, point); distance <= least) {
            least = distance;
            nearest = &wire;
        }
    }
    return nearest;
}

} // namespace espalier::widgets
