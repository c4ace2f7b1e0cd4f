#include "widgets/canvas/gutter.h"

#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>
#include <QToolTip>

namespace espalier::widgets {
namespace {

using theme::Ink;

constexpr qreal plusRadius = 7;
/// With more wires in sight than this, those of the pointed node are easier to follow if the rest fade.
constexpr std::size_t crowd = 12;

/// Where a suggestion has its plus, and a bundle its count. Wires cross in the middle, so it is nearer the target.
QPointF badgePoint(const Wire& wire)
{
    return wire.path.pointAtPercent(wire.path.percentAtLength(
        std::max(wire.path.length() - wire.underBoxes - 24, (wire.path.length() - wire.underBoxes) / 2)));
}

void drawArrowhead(QPainter& painter, const QPainterPath& path)
{
    painter.save();
    painter.translate(path.currentPosition());
    painter.rotate(-path.angleAtPercent(1));
    painter.drawPolygon(QPolygonF{{3, 0}, {-1.5, -2.4}, {-1.5, 2.4}});
    painter.restore();
}

void drawBadge(QPainter& painter, QPointF centre, const QString& text, const QColor& color)
{
    const qreal half = std::max(plusRadius, painter.fontMetrics().horizontalAdvance(text) / 2.0 + 4);
    const QRectF box(centre - QPointF(half, plusRadius), centre + QPointF(half, plusRadius));
    painter.setBrush(theme::tint(color, 0.08F));
    painter.drawRoundedRect(box, plusRadius, plusRadius);
    painter.drawText(box, Qt::AlignCenter, text);
}

/// Lines pass behind it.
void drawStubLabel(QPainter& painter, const Wire& wire, bool standsOut, QColor background)
{
    if (wire.label.isEmpty())
        return;
    background.setAlphaF(0.88F);
    painter.fillRect(wire.labelFrame.adjusted(-1, 1, 1, -1), background);
    painter.setPen(theme::color(standsOut ? Ink::Text : Ink::Muted));
    painter.drawText(wire.labelFrame, Qt::AlignVCenter | Qt::TextDontClip, wire.label);
}

} // namespace

Gutter::Gutter(NodeTree& source, NodeTree& target, QWidget* parent)
    : QWidget(parent), m_source(source), m_target(target)
{
    setFocusPolicy(Qt::StrongFocus);
    setMouseTracking(true);
    setMinimumWidth(90);
    setAccessibleName(tr("Connections"));
    for (const NodeTree* tree : {&source, &target})
        connect(tree, &NodeTree::shifted, this, qOverload<>(&QWidget::update));
}

void Gutter::setLinks(std::vector<Link> links)
{
    m_links = std::move(links);
    m_hovered.reset();
    setSelected(std::nullopt);
}

void Gutter::setCurrentRule(std::optional<std::size_t> rule)
{
    m_currentRule = rule;
    trimTrees();
}

void Gutter::setPointedNode(const End& node)
{
    if (std::exchange(m_pointed, node) != node)
        update();
}

void Gutter::setSelected(std::optional<LinkId> link)
{
    m_selected = link;
    setAccessibleDescription(link ? m_links[*link].description : QString());
    trimTrees();
}

void Gutter::choose(std::optional<LinkId> link)
{
    setSelected(link);
    emit chosen();
}

void Gutter::bringIntoView(LinkId link)
{
    for (const End& end : m_links[link].ends()) {
        if (!end.node.isValid() && !end.path.isEmpty())
            emit endWanted(end);
    }
    for (const End& end : m_links[link].ends())
        tree(end.side).scrollTo(end.node);
}

std::vector<Wire> Gutter::wires() const
{
    const std::vector<PlacedBox> placed = boxes();
    std::vector<Wire> all =
        routeWires(m_links, size(), placed, [this](const End& end) { return tree(end.side).anchorOf(end.node); });
    labelStubs(all, width(), placed, QFontMetricsF(theme::scaled(font(), 0.85)));
    return all;
}

std::vector<PlacedBox> Gutter::boxes() const
{
    const QFontMetricsF metrics(theme::scaled(font(), 0.85));
    return placeBoxes(m_links, width() - 2 * portInset - 4, metrics, [this](const End& end) {
        return tree(end.side).rowOf(end.node) == end.node ? tree(end.side).anchorOf(end.node) : Anchor();
    });
}

std::optional<End> Gutter::portAt(QPoint point) const
{
    const Side side = point.x() < width() / 2 ? Side::Source : Side::Target;
    const QModelIndex node = tree(side).indexAt({1, point.y()});
    if (!node.isValid() || std::min(point.x(), width() - point.x()) > 2 * portInset)
        return std::nullopt;
    return End{side, node};
}

bool Gutter::event(QEvent* event)
{
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    const auto& help = static_cast<const QHelpEvent&>(*event);
    const std::vector<Wire> all = wires();
    QStringList lines;
    int targetRow = help.y();
    if (const std::optional<LinkId> boxed = boxAt(boxes(), help.pos())) {
        lines << m_links[*boxed].description;
    } else if (const Wire* wire = wireAt(all, help.pos())) {
        for (std::size_t i = 0; i < std::min(wire->links.size(), crowd); ++i)
            lines << m_links[wire->links[i]].description;
        if (wire->links.size() > crowd)
            lines << tr("… and %L1 more").arg(wire->links.size() - crowd);
        targetRow = qRound(wire->path.currentPosition().y());
    }
    // Beside the gutter and under the target's row, it leaves the whole line and both its ends in sight.
    QToolTip::showText(mapToGlobal(QPoint(width() + 2 * portInset, targetRow)),
                       lines.isEmpty() ? QString() : asRichText(lines.join('\n')), this);
    return true;
}

void Gutter::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.fillRect(rect(), palette().base());
    if (hasFocus() && !m_selected)
        painter.fillRect(0, 0, width(), 2, theme::color(Ink::Accent));
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setFont(theme::scaled(font(), 0.85));
    if (const Anchor anchor = tree(m_pointed.side).anchorOf(m_pointed.node); anchor.place == Anchor::Place::Shown) {
        painter.setPen(theme::color(Ink::Muted));
        painter.drawEllipse(QPointF(m_pointed.side == Side::Source ? portInset : width() - portInset, anchor.y - 0.5),
                            3.5, 3.5);
    }

    const std::vector<Wire> all = wires();
    const auto isStrong = [this](const Wire& wire) {
        return std::ranges::any_of(wire.links, [this](LinkId link) { return standsOut(link); });
    };
    const bool othersFade = all.size() > crowd && std::ranges::any_of(all, isStrong);
    std::multimap<Emphasis, const Wire*> layers;
    for (const Wire& wire : all) {
        const bool isOfOtherRule = m_currentRule && ruleOf(wire) != m_currentRule &&
                                   ruleOf(wire) != theme::faultyRule &&
                                   m_links[wire.links.front()].stroke != Link::Stroke::Suggested;
        layers.emplace(isStrong(wire)                ? Emphasis::Strong
                       : othersFade || isOfOtherRule ? Emphasis::Faded
                                                     : Emphasis::Normal,
                       &wire);
    }
    for (const auto& [emphasis, wire] : layers)
        drawWire(painter, *wire, emphasis);
    for (const auto& [emphasis, wire] : layers)
        drawStubLabel(painter, *wire, emphasis == Emphasis::Strong, palette().base().color());
    for (const PlacedBox& box : boxes())
        drawBox(painter, box, m_links[box.link], standsOut(box.link));
}

void Gutter::drawWire(QPainter& painter, const Wire& wire, Emphasis emphasis) const
{
    const Link& link = m_links[wire.links.front()];
    const bool isSuggested = link.stroke == Link::Stroke::Suggested;
    const std::optional<std::size_t> rule = ruleOf(wire);
    const QColor full = rule && !isSuggested ? theme::ruleColor(*rule) : theme::color(Ink::Muted);
    const QColor color = emphasis == Emphasis::Faded ? theme::tint(full, 0.78F) : full;
    const qreal weight = emphasis == Emphasis::Strong ? 2.6 : emphasis == Emphasis::Normal ? 1.6 : 1.1;

    if (m_selected && std::ranges::count(wire.links, *m_selected) > 0)
        painter.strokePath(wire.path, QPen(theme::tint(full, 0.22F), 9, Qt::SolidLine, Qt::RoundCap));
    QPen pen(color, weight, Qt::SolidLine, Qt::RoundCap);
    if (isSuggested)
        pen.setDashPattern({3.5, 3.5});
    else if (link.stroke == Link::Stroke::Dotted && wire.links.size() == 1)
        pen.setDashPattern({0.4, 2.6});
    else if (link.stroke == Link::Stroke::Broad && !wire.isStub)
        pen = QPen(theme::tint(color, 0.55F), weight + 2.6, Qt::SolidLine, Qt::RoundCap);
    painter.strokePath(wire.path, pen);

    const auto drawPort = [&](const End& end, QPointF centre) {
        painter.setBrush(link.isOptional && end.side == Side::Source ? palette().base() : color);
        if (end.side == Side::Target && wire.from.side != wire.to.side)
            painter.drawPolygon(QPolygonF{{4, 0}, {-3.5, -3.4}, {-3.5, 3.4}}.translated(centre));
        else
            painter.drawEllipse(centre, 2.8, 2.8);
    };
    painter.setPen(QPen(color, 1.2, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    drawPort(wire.from, wire.path.elementAt(0));
    if (wire.isStub) {
        painter.setBrush(color);
        if (wire.towards != Anchor::Place::Absent)
            drawArrowhead(painter, wire.path);
        return;
    }
    drawPort(wire.to, wire.path.currentPosition());
    if (wire.links.size() > 1)
        drawBadge(painter, badgePoint(wire), QString::number(wire.links.size()), color);
    else if (isSuggested)
        drawBadge(painter, badgePoint(wire), "+", theme::color(Ink::Accent));
    else if (wire.from.side == wire.to.side)
        drawBadge(painter, wire.path.pointAtPercent(0.5), "=", color);
}

void Gutter::mousePressEvent(QMouseEvent* event)
{
    if (event->button() != Qt::LeftButton)
        return;
    if (const std::optional<LinkId> boxed = boxAt(boxes(), event->position())) {
        choose(boxed);
        return;
    }
    for (const Wire& wire : wires()) {
        const bool hasPlus =
            wire.links.size() == 1 && !wire.isStub && m_links[wire.links.front()].stroke == Link::Stroke::Suggested;
        if (hasPlus && QLineF(badgePoint(wire), event->position()).length() <= plusRadius + 1) {
            emit activated(wire.links.front());
            return;
        }
    }
    const std::optional<LinkId> link = linkAt(event->pos());
    if (link)
        bringIntoView(*link);
    choose(link);
}

void Gutter::mouseReleaseEvent(QMouseEvent* event)
{
    if (event->button() == Qt::LeftButton && m_selected && boxAt(boxes(), event->position()) == m_selected)
        emit activated(*m_selected);
}

void Gutter::mouseDoubleClickEvent(QMouseEvent* event)
{
    // The first click on a box has activated it.
    if (m_selected && !boxAt(boxes(), event->position()))
        emit activated(*m_selected);
}

void Gutter::mouseMoveEvent(QMouseEvent* event)
{
    setPointedNode(portAt(event->pos()).value_or(End()));
    setCursor(boxAt(boxes(), event->position()) ? Qt::PointingHandCursor : Qt::ArrowCursor);
    if (const auto link = linkAt(event->pos()); std::exchange(m_hovered, link) != link)
        update();
}

void Gutter::leaveEvent(QEvent* /*event*/)
{
    m_hovered.reset();
    m_pointed = {};
    update();
}

void Gutter::wheelEvent(QWheelEvent* event)
{
    for (const NodeTree* tree : {&m_source, &m_target})
        QApplication::sendEvent(tree->verticalScrollBar(), event);
}

void Gutter::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    if (key == Qt::Key_Down || key == Qt::Key_Up)
        step(key == Qt::Key_Down ? 1 : -1);
    else if (key == Qt::Key_Escape)
        choose(std::nullopt);
    else if (m_selected && (key == Qt::Key_Delete || key == Qt::Key_Backspace))
        emit removalWanted(*m_selected);
    else if (m_selected && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space))
        emit activated(*m_selected);
    else
        QWidget::keyPressEvent(event);
}

void Gutter::contextMenuEvent(QContextMenuEvent* event)
{
    if (event->reason() == QContextMenuEvent::Mouse)
        choose(linkAt(event->pos()));
    if (m_selected)
        emit menuWanted(*m_selected, event->globalPos());
}

std::optional<std::size_t> Gutter::ruleOf(const Wire& wire) const
{
    const auto ruleOfLink = [this](LinkId link) { return m_links[link].rule; };
    if (std::ranges::count(wire.links, theme::faultyRule, ruleOfLink) > 0)
        return theme::faultyRule;
    if (m_currentRule && std::ranges::count(wire.links, *m_currentRule, ruleOfLink) > 0)
        return m_currentRule;
    const std::size_t first = ruleOfLink(wire.links.front());
    const bool isOfOne = std::cmp_equal(std::ranges::count(wire.links, first, ruleOfLink), wire.links.size());
    return isOfOne ? std::optional(first) : std::nullopt;
}

bool Gutter::standsOut(LinkId link) const
{
    if (link == m_selected || link == m_hovered)
        return true;
    const auto isPointed = [this](const End& end) {
        return end.side == m_pointed.side && tree(end.side).rowOf(end.node) == m_pointed.node;
    };
    return m_pointed.node.isValid() && std::ranges::any_of(m_links[link].ends(), isPointed);
}

std::optional<LinkId> Gutter::linkAt(QPoint point) const
{
    if (const std::optional<LinkId> boxed = boxAt(boxes(), point))
        return boxed;
    const std::vector<Wire> all = wires();
    const Wire* wire = wireAt(all, point);
    return wire != nullptr ? std::optional(wire->links.front()) : std::nullopt;
}

void Gutter::trimTrees()
{
    std::map<Side, QHash<QPersistentModelIndex, NodeTree::Trim>> trims;
    for (LinkId id = 0; id < m_links.size(); ++id) {
        const Link& link = m_links[id];
        for (const auto& [from, to] : link.lines) {
            for (const End& end : {from, to}) {
                std::optional<std::size_t>& rule = trims[end.side][end.node].rule;
                if (link.stroke != Link::Stroke::Suggested && (!rule || link.rule == m_currentRule))
                    rule = link.rule;
            }
        }
        for (const Link::Chip& chip : link.chips)
            trims[chip.on.side][chip.on.node].chips.push_back({id, link.rule, chip.icon, chip.text, id == m_selected});
    }
    for (const Side side : {Side::Source, Side::Target}) {
        trims[side].remove({});
        tree(side).setTrims(std::move(trims[side]));
    }
    update();
}

void Gutter::step(int direction)
{
    if (m_links.empty())
        return;
    const std::size_t count = m_links.size();
    const LinkId next = (m_selected.value_or(direction > 0 ? count - 1 : 0) + count + direction) % count;
    bringIntoView(next);
    choose(next);
}

} // namespace espalier::widgets
