#include "widgets/style/overlays.h"

#include "widgets/style/icons.h"

#include <QAccessible>
#include <QEvent>
#include <QPainter>

namespace espalier::widgets {
namespace {

constexpr QMargins padding(32, 7, 12, 7);
constexpr int clearance = 12;

} // namespace

Overlay::Overlay(Kind kind, QWidget& covered) : QWidget(&covered), m_kind(kind)
{
    setAttribute(Qt::WA_TransparentForMouseEvents);
    covered.installEventFilter(this);
    m_readingTime.setSingleShot(true);
    connect(&m_readingTime, &QTimer::timeout, this, [this] { present(Severity::Note, {}); });
    hide();
}

void Overlay::present(Severity severity, const QString& message)
{
    m_severity = severity;
    m_message = message;
    setVisible(!message.isEmpty());
    if (message.isEmpty())
        return;
    place();
    raise();
    update();
    setAccessibleName(message);
    QAccessibleEvent alert(this, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
    if (m_kind == Kind::Toast)
        m_readingTime.start(3000 + 50 * static_cast<int>(message.size()));
}

bool Overlay::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() == QEvent::Resize)
        place();
    return false;
}

void Overlay::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    if (m_kind == Kind::Veil) {
        QColor wash = palette().window().color();
        wash.setAlphaF(0.5F);
        painter.fillRect(rect(), wash);
    }
    const QColor ink = theme::color(severityInk(m_severity));
    const QRect frame = box().translated(-pos());
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(theme::tint(ink, 0.5F));
    painter.setBrush(theme::tint(ink, 0.12F));
    painter.drawRoundedRect(QRectF(frame).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
    severityIcon(m_severity).paint(&painter, QRect(frame.left() + 9, frame.center().y() - 7, 16, 16));
    painter.setPen(theme::color(theme::Ink::Text));
    painter.drawText(frame - padding, Qt::TextWordWrap, m_message);
}

QRect Overlay::box() const
{
    const QRect room = parentWidget()->rect();
    const int widest = std::min(room.width() - 2 * clearance - padding.left() - padding.right(), 640);
    QRect frame =
        fontMetrics().boundingRect({0, 0, widest, 0}, Qt::TextWordWrap, m_message).adjusted(0, 0, 1, 0) + padding;
    frame.moveCenter(room.center());
    frame.moveBottom(room.bottom() - clearance);
    return frame;
}

void Overlay::place()
{
    setGeometry(m_kind == Kind::Veil ? parentWidget()->rect() : box());
}

} // namespace espalier::widgets
