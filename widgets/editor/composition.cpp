#include "widgets/editor/composition.h"

#include "widgets/style/theme.h"

#include <QInputMethodEvent>
#include <QPainter>

namespace espalier::widgets {

Composition::Composition(QWidget* parent) : QWidget(parent)
{
    setAttribute(Qt::WA_TransparentForMouseEvents);
    hide();
}

void Composition::follow(const QInputMethodEvent& event)
{
    const auto length = static_cast<int>(event.preeditString().size());
    QTextCharFormat underlined;
    underlined.setFontUnderline(true);
    QList<QTextLayout::FormatRange> formats{{0, length, underlined}};
    m_caret = length;
    for (const QInputMethodEvent::Attribute& each : event.attributes()) {
        if (each.type == QInputMethodEvent::TextFormat)
            formats.append({each.start, each.length, each.value.value<QTextFormat>().toCharFormat()});
        else if (each.type == QInputMethodEvent::Cursor)
            m_caret = each.length > 0 ? std::optional(each.start) : std::nullopt;
    }
    m_layout.setText(event.preeditString());
    m_layout.setFont(theme::codeFont());
    m_layout.setFormats(formats);
    m_layout.beginLayout();
    const QTextLine line = m_layout.createLine();
    m_layout.endLayout();
    resize(qCeil(line.naturalTextWidth()) + 2, qCeil(line.height()) + 1);
    setVisible(length > 0);
    update();
}

void Composition::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.fillRect(rect(), theme::tint(theme::color(theme::Ink::Accent), 0.12F));
    painter.setPen(theme::color(theme::Ink::Text));
    m_layout.draw(&painter, {});
    if (m_caret)
        m_layout.drawCursor(&painter, {}, *m_caret);
}

} // namespace espalier::widgets
