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

/// Where wires enter the boxes that stand before a target's port, or else the port itself.
QPointF entryOf(QPointF port, const std::vector<PlacedBox>& boxes)
{
    for (const PlacedBox& box : boxes) {
        if (box.frame.top() < port.y() && port.y() < box.frame.bottom())
            port.setX(std::min(port.x(), box.frame.left()));
    }
    return port;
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
    const QPointF tip = from + QPointF(direction * 16, towards == Place::Above ? -5 : towards == Place::Below ? 5 : 0);
    QPainterPath path(from);
    path.quadTo(QPointF(tip.x() - direction * (tip.y() == from.y() ? 8 : 2), from.y()), tip);
    return path;
}

/// The lowest node that both paths go through.
QString commonStartOf(const QString& path, const QString& other)
{
    QString common = path + '/';
    while (common.size() > 1 && !QString(other + '/').startsWith(common))
        common.truncate(common.lastIndexOf('/', -2) + 1);
    return common.chopped(1);
}

/// The most that fits of "parent/name (3)".
QString labelOf(const Wire& stub, qreal room, const QFontMetricsF& metrics)
{
    const QString count = stub.links.size() > 1 ? QString(" (%1)").arg(stub.links.size()) : QString();
    QString full = stub.farPath.mid(1).section('/', -2) + count;
    if (metrics.horizontalAdvance(full) <= room)
        return full;
    const qreal forName = room - metrics.horizontalAdvance(count);
    if (forName < 0)
        return {};
    return (metrics.elidedText(stub.farPath.section('/', -1), Qt::ElideRight, forName) + count).trimmed();
}

/// What a wire joins. Lines with equal courses share one.
struct Course {
    Side from = Side::Source;
    int fromY = 0;
    /// Absent for a stub.
    std::optional<std::pair<Side, int>> to;

    auto operator<=>(const Course&) const = default;
};

QPainterPath pathOf(const Wire& wire, QPointF port, QPointF far, QPointF exit, qreal sag, qreal gutterWidth,
                    const std::vector<PlacedBox>& boxes)
{
    const qreal direction = wire.from.side == Side::Source ? 1 : -1;
    const QPointF entry = wire.from.side == Side::Target ? entryOf(port, boxes) : port;
    QPainterPath path(port);
    path.lineTo(entry);
    if (wire.isStub)
        path.connectPath(stub(entry, direction, wire.towards));
    else if (wire.from.side == wire.to.side)
        path.connectPath(loop(entry, exit, direction, gutterWidth * 0.5));
    else
        path.connectPath(levelCurve(entry, exit, sag));
    if (exit != far)
        path.lineTo(far);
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

std::vector<Wire> routeWires(const std::vector<Link>& links, QSize gutter, const std::vector<PlacedBox>& boxes,
                             const std::function<Anchor(const End&)>& anchorOf)
{
    // Between two rows that are the ends themselves, each rule keeps a wire of its own. So do suggestions.
    using Look = std::pair<std::optional<std::size_t>, bool>;
    std::map<Course, std::map<Look, std::size_t>> routed;
    std::vector<Wire> wires;
    const auto route = [&](LinkId id, const End& from, const Anchor& start, const End& to, const Anchor& finish) {
        const bool isStub = finish.place != Place::Shown;
        if (start.place != Place::Shown || (!isStub && from.side == to.side && start.y == finish.y))
            return;
        auto& parallel =
            routed[{from.side, start.y, isStub ? std::nullopt : std::optional(std::pair(to.side, finish.y))}];
        const bool merges = isStub || start.isFoldedAway || finish.isFoldedAway;
        const Look look{merges ? std::nullopt : std::optional(links[id].rule),
                        !isStub && links[id].stroke == Link::Stroke::Suggested};
        if (const auto [known, isNew] = parallel.try_emplace(look, wires.size()); !isNew) {
            if (std::vector<LinkId>& bundle = wires[known->second].links; bundle.back() != id)
                bundle.push_back(id);
            wires[known->second].farPath = commonStartOf(wires[known->second].farPath, to.path);
            return;
        }
        const QPointF far = portOf(to.side, finish, gutter);
        const QPointF exit = to.side == Side::Target && !isStub ? entryOf(far, boxes) : far;
        Wire& wire = wires.emplace_back(Wire{{}, {id}, from, to, isStub, far.x() - exit.x(), finish.place, to.path});
        wire.path = pathOf(wire, portOf(from.side, start, gutter), far, exit,
                           7.0 * static_cast<qreal>(parallel.size() - 1), gutter.width(), boxes);
    };
    for (LinkId id = 0; id < links.size(); ++id) {
        for (const auto& [from, to] : links[id].lines) {
            const Anchor start = anchorOf(from);
            const Anchor finish = anchorOf(to);
            if (start.place == Place::Shown)
                route(id, from, start, to, finish);
            else
                route(id, to, finish, from, start);
        }
    }
    return wires;
}

void labelStubs(std::vector<Wire>& wires, qreal gutterWidth, const std::vector<PlacedBox>& boxes,
                const QFontMetricsF& metrics)
{
    constexpr qreal clearance = 6;
    const auto rowOf = [](const Wire& wire) { return wire.path.elementAt(0).y; };
    const auto tipOf = [](const Wire& wire) { return wire.path.currentPosition().x(); };
    for (Wire& wire : wires) {
        if (!wire.isStub)
            continue;
        const bool runsRight = wire.from.side == Side::Source;
        QRectF room(0, rowOf(wire) - metrics.height() / 2, 0, metrics.height());
        room.setLeft(runsRight ? tipOf(wire) + clearance : 2 * portInset);
        room.setRight(runsRight ? gutterWidth - 2 * portInset : tipOf(wire) - clearance);
        for (const PlacedBox& box : boxes) {
            if (box.frame.intersects(room))
                room.setRight(box.frame.left() - clearance);
        }
        for (const Wire& other : wires) {
            if (!other.isStub || other.from.side == wire.from.side ||
                std::abs(rowOf(other) - rowOf(wire)) >= metrics.height())
                continue;
            const qreal middle = (tipOf(wire) + tipOf(other)) / 2;
            if (runsRight)
                room.setRight(std::min(room.right(), middle - clearance / 2));
            else
                room.setLeft(std::max(room.left(), middle + clearance / 2));
        }
        wire.label = labelOf(wire, room.width(), metrics);
        const qreal width = metrics.horizontalAdvance(wire.label);
        wire.labelFrame = {runsRight ? room.left() : room.right() - width, room.top(), width, room.height()};
    }
}

const Wire* wireAt(const std::vector<Wire>& wires, QPointF point)
{
    constexpr qreal reach = 7;
    const Wire* nearest = nullptr;
    qreal least = reach;
    for (const Wire& wire : wires) {
        if (wire.labelFrame.contains(point))
            return &wire;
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
