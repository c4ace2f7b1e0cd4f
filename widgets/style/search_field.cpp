#include "widgets/style/search_field.h"

#include "widgets/style/flat_style.h"
#include "widgets/style/icons.h"

#include <QKeyEvent>
#include <QPainter>

namespace espalier::widgets {
namespace {

constexpr int clearButtonWidth = 26;

bool startsAName(const QKeyEvent& key)
{
    return !key.modifiers().testAnyFlags(Qt::ControlModifier | Qt::AltModifier) && !key.text().isEmpty() &&
           (key.text().front().isLetter() || key.text() == "@" || key.text() == "/");
}

} // namespace

SearchField::SearchField(QWidget& view, QWidget* parent) : QLineEdit(parent), m_view(view)
{
    setPlaceholderText(tr("Find a name or a path"));
    setAccessibleName(tr("Find in: %1").arg(view.accessibleName()));
    setFrame(false);
    setClearButtonEnabled(true);
    addAction(icon("search"), LeadingPosition);
    view.installEventFilter(this);
}

void SearchField::setTally(const QString& tally)
{
    m_tally = tally;
    setAccessibleDescription(tally);
    setTextMargins(0, 0, fontMetrics().horizontalAdvance(tally), 0);
    update();
}

QSize SearchField::sizeHint() const
{
    return {QLineEdit::sizeHint().width(), barHeight(fontMetrics()) - 4};
}

bool SearchField::event(QEvent* event)
{
    if (event->type() != QEvent::ShortcutOverride || !claims(static_cast<const QKeyEvent&>(*event)))
        return QLineEdit::event(event);
    event->accept();
    return true;
}

bool SearchField::eventFilter(QObject* /*watched*/, QEvent* event)
{
    if (event->type() != QEvent::ShortcutOverride && event->type() != QEvent::KeyPress)
        return false;
    const auto& key = static_cast<const QKeyEvent&>(*event);
    if (!isEnabled() || !(claims(key) || startsAName(key)))
        return false;
    event->accept();
    if (event->type() == QEvent::ShortcutOverride)
        return true;
    if (claims(key)) {
        obey(key);
    } else {
        setFocus();
        setText(key.text());
    }
    return true;
}

void SearchField::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    if (claims(*event))
        obey(*event);
    else if (key == Qt::Key_Return || key == Qt::Key_Enter || (key == Qt::Key_Down && text().isEmpty()))
        m_view.setFocus();
    else if (key == Qt::Key_Down || key == Qt::Key_Up)
        emit stepped(key == Qt::Key_Down ? 1 : -1);
    else
        QLineEdit::keyPressEvent(event);
}

void SearchField::paintEvent(QPaintEvent* event)
{
    QLineEdit::paintEvent(event);
    QPainter painter(this);
    painter.fillRect(0, height() - 1, width(), 1, theme::color(hasFocus() ? theme::Ink::Accent : theme::Ink::Line));
    painter.setPen(theme::color(theme::Ink::Muted));
    painter.drawText(rect().adjusted(0, 0, -clearButtonWidth, 0), Qt::AlignRight | Qt::AlignVCenter, m_tally);
}

bool SearchField::claims(const QKeyEvent& key) const
{
    return key.matches(QKeySequence::Find) ||
           (!text().isEmpty() && (key.key() == Qt::Key_Escape || key.key() == Qt::Key_F3));
}

void SearchField::obey(const QKeyEvent& key)
{
    if (key.key() == Qt::Key_F3) {
        emit stepped(key.modifiers().testFlag(Qt::ShiftModifier) ? -1 : 1);
    } else if (key.key() == Qt::Key_Escape) {
        clear();
        m_view.setFocus();
    } else {
        setFocus();
        selectAll();
    }
}

} // namespace espalier::widgets
