#include "widgets/canvas/link_drag.h"

#include "widgets/style/theme.h"

#include <QApplication>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>

namespace espalier::widgets {
namespace {

using theme::Ink;

constexpr int pulseMs = 40;
constexpr int pulsesToUnfold = 20;
constexpr int scrollMargin = 14;

Side opposite(Side side)
{
    return side == Side::Source ? Side::Target : Side::Source;
}

} // namespace

LinkDrag::LinkDrag(Gutter& gutter, QWidget& canvas) : QWidget(&canvas), m_gutter(gutter)
{
    setAttribute(Qt::WA_TransparentForMouseEvents);
    hide();
    gutter.installEventFilter(this);
    for (const Side side : {Side::Source, Side::Target}) {
        NodeTree& tree = gutter.tree(side);
        tree.installEventFilter(this);
        tree.viewport()->installEventFilter(this);
    }
    m_pulse.setInterval(pulseMs);
    connect(&m_pulse, &QTimer::timeout, this, &LinkDrag::helpToReach);
}

void LinkDrag::carry(const Drag& drag)
{
    if (!drag.origin.node.isValid())
        return;
    begin(drag);
    m_isCarried = true;
    NodeTree& tree = m_gutter.tree(drag.link ? drag.origin.side : opposite(drag.origin.side));
    tree.setFocus();
    if (drag.link)
        tree.setCurrentIndex(drag.origin.node);
    aimAt({tree.side(), tree.currentIndex()});
}

void LinkDrag::carrySelected(Side side)
{
    if (!m_gutter.selected())
        return;
    const std::vector<End> ends = m_gutter.links()[*m_gutter.selected()].ends();
    // A link within one tree has no left and right, so there Left takes its first end and Right its last.
    auto end = std::ranges::find(ends, side, &End::side);
    if (std::ranges::count(ends, side, &End::side) == 0)
        end = std::prev(ends.end());
    carry({*end, m_gutter.selected()});
}

void LinkDrag::cancel()
{
    m_pressed.reset();
    m_drag.reset();
    m_isCarried = false;
    m_aim = {};
    m_pulse.stop();
    hide();
    emit originChanged({});
}

void LinkDrag::setOrigin(const End& origin)
{
    if (m_drag)
        m_drag->origin = origin;
}

void LinkDrag::forgetLinks()
{
    if ((m_drag && m_drag->link) || (m_pressed && m_pressed->link))
        cancel();
}

bool LinkDrag::eventFilter(QObject* watched, QEvent* event)
{
    auto& widget = static_cast<QWidget&>(*watched);
    if (event->type() == QEvent::KeyPress)
        return pressKey(widget, static_cast<QKeyEvent&>(*event));
    const auto* mouse = dynamic_cast<const QMouseEvent*>(event);
    if (mouse == nullptr || qobject_cast<NodeTree*>(watched) != nullptr)
        return false;
    // A dialog that opens at a double click takes the release.
    if (mouse->buttons() == Qt::NoButton)
        m_pressed.reset();
    const QPoint point = widget.mapTo(parentWidget(), mouse->pos());
    if (event->type() == QEvent::MouseMove)
        return move(point);
    if (mouse->button() != Qt::LeftButton) {
        cancel();
        return false;
    }
    return event->type() == QEvent::MouseButtonRelease ? release() : press(widget, point);
}

bool LinkDrag::press(QWidget& widget, QPoint point)
{
    m_pointer = point;
    if (m_isCarried) {
        aimAt(nodeAt(point));
        drop();
        return true;
    }
    if (&widget == &m_gutter)
        m_pressed = dragFromGutter(m_gutter.mapFrom(parentWidget(), point));
    else if (const End node = nodeAt(point); node.node.isValid())
        m_pressed = Drag{node};
    return false;
}

bool LinkDrag::move(QPoint point)
{
    if (m_pressed && (point - m_pointer).manhattanLength() >= QApplication::startDragDistance())
        begin(*std::exchange(m_pressed, std::nullopt));
    if (m_drag && !m_isCarried) {
        m_pointer = point;
        aimAt(nodeAt(point));
    }
    return m_pressed || (m_drag && !m_isCarried);
}

bool LinkDrag::release()
{
    m_pressed.reset();
    if (m_drag && !m_isCarried)
        drop();
    return false;
}

bool LinkDrag::pressKey(QWidget& widget, const QKeyEvent& event)
{
    const int key = event.key();
    const auto* tree = qobject_cast<NodeTree*>(&widget);
    if (m_drag && key == Qt::Key_Escape) {
        cancel();
    } else if (&widget == &m_gutter && (key == Qt::Key_Left || key == Qt::Key_Right)) {
        carrySelected(key == Qt::Key_Left ? Side::Source : Side::Target);
    } else if (tree != nullptr && m_isCarried && (key == Qt::Key_Tab || key == Qt::Key_Backtab)) {
        m_gutter.tree(opposite(tree->side())).setFocus();
    } else if (tree != nullptr && (key == Qt::Key_Return || key == Qt::Key_Enter || key == Qt::Key_Space)) {
        const End current{tree->side(), tree->currentIndex()};
        if (m_isCarried) {
            aimAt(current);
            drop();
        } else {
            carry({current});
        }
    } else {
        return false;
    }
    return true;
}

std::optional<Drag> LinkDrag::dragFromGutter(QPoint point) const
{
    const std::vector<Wire> wires = m_gutter.wires();
    const Wire* wire = wireAt(wires, point);
    const bool isSelected = wire != nullptr && wire->links.front() == m_gutter.selected();
    if (const auto port = m_gutter.portAt(point); port && !isSelected)
        return Drag{*port};
    if (wire == nullptr || wire->links.size() > 1 ||
        m_gutter.links()[wire->links.front()].stroke == Link::Stroke::Suggested)
        return std::nullopt;
    const bool isNearStart =
        QLineF(wire->path.elementAt(0), point).length() < QLineF(wire->path.currentPosition(), point).length();
    return Drag{isNearStart ? wire->from : wire->to, wire->links.front()};
}

void LinkDrag::begin(const Drag& drag)
{
    m_drag = drag;
    m_aim = {};
    m_verdict = {};
    m_gutter.setPointedNode({});
    setGeometry(parentWidget()->rect());
    show();
    raise();
    m_pulse.start();
    if (!drag.link)
        emit originChanged(drag.origin);
}

void LinkDrag::aimAt(const End& node)
{
    update();
    if (std::exchange(m_aim, node) == node)
        return;
    m_pulsesOnAim = 0;
    m_verdict = node.node.isValid() && node != m_drag->origin ? m_judge(*m_drag, node) : Verdict();
    setAccessibleDescription(m_verdict.text);
}

void LinkDrag::drop()
{
    const Drag drag = *m_drag;
    const End aim = m_aim;
    if (m_isCarried) // The next line most likely starts near the last.
        drag.link ? m_gutter.setFocus() : m_gutter.tree(drag.origin.side).setFocus();
    cancel();
    if (aim.node.isValid() && drag.origin.node.isValid() && aim != drag.origin)
        emit dropped(drag, aim);
}

void LinkDrag::helpToReach()
{
    if (m_isCarried) {
        const QWidget* focus = window()->focusWidget();
        if (const auto* tree = qobject_cast<const NodeTree*>(focus))
            aimAt({tree->side(), tree->currentIndex()});
        else if (!parentWidget()->isAncestorOf(focus))
            cancel();
        return;
    }
    for (const Side side : {Side::Source, Side::Target}) {
        NodeTree& tree = m_gutter.tree(side);
        const QPoint point = tree.viewport()->mapFrom(parentWidget(), m_pointer);
        const int beyond =
            point.y() - std::clamp(point.y(), scrollMargin, std::max(tree.height() - scrollMargin, scrollMargin));
        if (point.x() >= 0 && point.x() < tree.width())
            tree.verticalScrollBar()->setValue(tree.verticalScrollBar()->value() + std::clamp(beyond, -40, 40));
    }
    aimAt(nodeAt(m_pointer));
    if (++m_pulsesOnAim == pulsesToUnfold)
        m_gutter.tree(m_aim.side).expand(m_aim.node);
}

End LinkDrag::nodeAt(QPoint point) const
{
    for (const Side side : {Side::Source, Side::Target}) {
        const NodeTree& tree = m_gutter.tree(side);
        if (const QPoint inside = tree.viewport()->mapFrom(parentWidget(), point);
            tree.viewport()->rect().contains(inside))
            return {side, tree.indexAt(inside)};
    }
    const QPoint inside = m_gutter.mapFrom(parentWidget(), point);
    return m_gutter.rect().contains(inside) ? m_gutter.portAt(inside).value_or(End()) : End();
}

QPointF LinkDrag::portOf(const End& node) const
{
    const int y = std::clamp(m_gutter.tree(node.side).anchorOf(node.node).y, 0, m_gutter.height());
    return m_gutter.mapTo(parentWidget(),
                          QPointF(node.side == Side::Source ? portInset : m_gutter.width() - portInset, y));
}

End LinkDrag::fixedEnd() const
{
    if (m_drag->link) {
        for (const auto& [from, to] : m_gutter.links()[*m_drag->link].lines) {
            if (from == m_drag->origin || to == m_drag->origin)
                return from == m_drag->origin ? to : from;
        }
    }
    return m_drag->origin;
}

void LinkDrag::paintEvent(QPaintEvent* /*event*/)
{
    if (!m_drag)
        return;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const bool isRefused = !m_verdict.isAllowed && !m_verdict.text.isEmpty();
    const QColor color = theme::color(isRefused ? Ink::Error : m_verdict.replaces ? Ink::Warning : Ink::Accent);
    const End start = fixedEnd();
    const QPointF from = portOf(start);
    const QPointF to = m_aim.node.isValid() ? portOf(m_aim) : m_isCarried ? from : QPointF(m_pointer);

    QPainterPath line = levelCurve(from, to);
    if (m_aim.node.isValid() && m_aim.side == start.side) {
        const QPointF swing(start.side == Side::Source ? 44 : -44, 0);
        line = QPainterPath(from);
        line.cubicTo(from + swing, to + swing, to);
    }
    painter.setPen(QPen(color, 2, Qt::SolidLine, Qt::RoundCap));
    painter.drawPath(line);
    if (m_aim.node.isValid()) {
        const NodeTree& tree = m_gutter.tree(m_aim.side);
        const QRect row = tree.visualRect(tree.rowOf(m_aim.node));
        const QPoint corner = tree.viewport()->mapTo(parentWidget(), QPoint(1, row.top()));
        painter.setPen(QPen(color, 1.4));
        painter.drawRoundedRect(QRect(corner, QSize(tree.viewport()->width() - 2, row.height())), 4, 4);
    }
    painter.setBrush(color);
    painter.drawEllipse(from, 3, 3);
    painter.drawEllipse(to, 3, 3);
    drawVerdict(painter, to);
}

void LinkDrag::drawVerdict(QPainter& painter, QPointF near) const
{
    QString text = m_verdict.text;
    if (m_isCarried)
        text = (text + '\n' + tr("Enter drops here · Tab changes trees · Esc gives up")).trimmed();
    if (text.isEmpty())
        return;
    QRect box = painter.fontMetrics().boundingRect({0, 0, 380, 0}, Qt::TextWordWrap, text).adjusted(-8, -5, 8, 5);
    box.moveTopLeft(near.toPoint() + QPoint(-box.width() / 2, 20));
    if (box.bottom() > height())
        box.moveBottom(qRound(near.y()) - 20);
    box.moveLeft(std::max(4, std::min(box.left(), width() - box.width() - 4)));
    painter.setBrush(palette().window());
    painter.setPen(QPen(painter.pen().color(), 1));
    painter.drawRoundedRect(QRectF(box).translated(0.5, 0.5), 4, 4);
    painter.setPen(palette().windowText().color());
    painter.drawText(box.adjusted(8, 5, -7, -5), Qt::TextWordWrap, text);
}

} // namespace espalier::widgets
