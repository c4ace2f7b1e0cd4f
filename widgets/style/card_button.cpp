#include "widgets/style/card_button.h"

#include "widgets/style/theme.h"

#include <QDir>
#include <QKeyEvent>
#include <QPainter>

namespace espalier::widgets {

CardButton::CardButton(const QIcon& icon, const QString& title, QString detail, QWidget* parent)
    : QAbstractButton(parent), m_title(title), m_detail(std::move(detail))
{
    setIcon(icon);
    setAccessibleName(title);
    setAccessibleDescription(m_detail);
    setAttribute(Qt::WA_Hover);
    setCursor(Qt::PointingHandCursor);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
}

QSize CardButton::sizeHint() const
{
    const int usual = fontMetrics().averageCharWidth() * 70;
    return {std::clamp(fontMetrics().horizontalAdvance(m_detail) + 60, usual, usual * 5 / 3),
            2 * fontMetrics().height() + 22};
}

void CardButton::paintEvent(QPaintEvent* /*event*/)
{
    using theme::Ink;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    if (underMouse() || hasFocus()) {
        painter.setPen(hasFocus() ? QPen(theme::tint(theme::color(Ink::Accent), 0.5F)) : QPen(Qt::NoPen));
        painter.setBrush(theme::tint(theme::color(Ink::Accent), isDown() ? 0.16F : 0.08F));
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6);
    }
    icon().paint(&painter, QRect(12, height() / 2 - 11, 22, 22));

    const int line = fontMetrics().height();
    const QRect upper(46, height() / 2 - line - 1, width() - 56, line);
    painter.setPen(theme::color(Ink::Muted));
    // A path is known by its two ends, and a sentence by its start.
    const Qt::TextElideMode cut = QDir::isAbsolutePath(m_detail) ? Qt::ElideMiddle : Qt::ElideRight;
    painter.drawText(upper.translated(0, line + 2), 0, fontMetrics().elidedText(m_detail, cut, upper.width()));
    QFont bold = font();
    bold.setWeight(QFont::DemiBold);
    painter.setFont(bold);
    painter.setPen(theme::color(Ink::Text));
    painter.drawText(upper, 0, painter.fontMetrics().elidedText(m_title, Qt::ElideRight, upper.width()));
}

void CardButton::keyPressEvent(QKeyEvent* event)
{
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        click();
    else
        QAbstractButton::keyPressEvent(event);
}

} // namespace espalier::widgets
