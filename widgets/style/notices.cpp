#include "widgets/style/notices.h"

#include "widgets/style/icons.h"

#include <QAccessible>
#include <QBoxLayout>
#include <QPainter>
#include <QPushButton>

namespace espalier::widgets {
namespace {

void replaceButtons(QBoxLayout& layout, const std::vector<Offer>& offers, const std::function<void()>& beforeAccepting)
{
    while (const std::unique_ptr<QLayoutItem> item{layout.takeAt(0)}) {
        item->widget()->hide();
        item->widget()->deleteLater(); // Its click may be what led here.
    }
    for (const Offer& offer : offers) {
        auto* button = new QPushButton(offer.label);
        QObject::connect(button, &QPushButton::clicked, button, [beforeAccepting, accept = offer.accept] {
            beforeAccepting();
            if (accept)
                accept();
        });
        layout.addWidget(button, 0, Qt::AlignCenter);
    }
}

} // namespace

InkLabel::InkLabel(const QString& text, theme::Ink ink, QWidget* parent) : QLabel(text, parent), m_ink(ink)
{
    setTextFormat(Qt::PlainText);
}

void InkLabel::setInk(theme::Ink ink)
{
    m_ink = ink;
    update();
}

QSize InkLabel::minimumSizeHint() const
{
    return {0, QLabel::minimumSizeHint().height()};
}

void InkLabel::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.setPen(theme::color(m_ink));
    const QRect area = contentsRect();
    if (wordWrap())
        painter.drawText(area, static_cast<int>(alignment()) | Qt::TextWordWrap, text());
    else
        painter.drawText(area, static_cast<int>(alignment()),
                         fontMetrics().elidedText(text(), Qt::ElideRight, area.width() + 1));
}

IconLabel::IconLabel(QWidget* parent) : QWidget(parent)
{
    setFixedSize(22, 16);
}

void IconLabel::setIcon(const QIcon& icon)
{
    m_icon = icon;
    update();
}

void IconLabel::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    m_icon.paint(&painter, QRect(width() - height(), 0, height(), height()));
}

Banner::Banner(QWidget* parent)
    : QWidget(parent), m_message(new InkLabel({}, theme::Ink::Text)), m_buttons(new QHBoxLayout)
{
    m_message->setWordWrap(true);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(34, 6, 8, 6);
    layout->addWidget(m_message, 1);
    layout->addLayout(m_buttons);
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Maximum);
    hide();
}

void Banner::present(Severity severity, const QString& message, const std::vector<Offer>& offers)
{
    m_severity = severity;
    m_message->setText(message);
    replaceButtons(*m_buttons, offers, [this] { hide(); });
    show();
    update();
}

void Banner::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    const QColor ink = theme::color(severityInk(m_severity));
    painter.fillRect(rect(), theme::tint(ink, 0.12F));
    painter.fillRect(0, height() - 1, width(), 1, theme::tint(ink, 0.3F));
    severityIcon(m_severity).paint(&painter, QRect(10, height() / 2 - 8, 16, 16));
}

Toast::Toast(QWidget* parent) : Banner(parent)
{
    connect(&m_readingTime, &QTimer::timeout, this, [this] {
        if (!underMouse())
            say(Severity::Note, {});
    });
}

void Toast::say(Severity severity, const QString& message)
{
    setAccessibleName(message);
    if (message.isEmpty()) {
        m_readingTime.stop();
        hide();
        return;
    }
    present(severity, message);
    QAccessibleEvent alert(this, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
    m_readingTime.start(3000 + 50 * static_cast<int>(message.size()));
}

Placeholder::Placeholder(QWidget* content, QWidget* parent)
    : QStackedWidget(parent), m_hint(new InkLabel), m_buttons(new QVBoxLayout)
{
    m_hint->setWordWrap(true);
    m_hint->setAlignment(Qt::AlignCenter);
    auto* page = new QWidget;
    page->setBackgroundRole(QPalette::Base);
    page->setAutoFillBackground(true);
    auto* layout = new QVBoxLayout(page);
    layout->setContentsMargins(20, 4, 20, 4);
    layout->addStretch();
    layout->addWidget(m_hint);
    layout->addLayout(m_buttons);
    layout->addStretch();
    addWidget(content);
    addWidget(page);
    setFocusProxy(content);
}

void Placeholder::showContent()
{
    setCurrentIndex(0);
    m_hint->clear();
    setFocusProxy(widget(0));
}

void Placeholder::showHint(const QString& hint, const std::vector<Offer>& offers)
{
    m_hint->setText(hint);
    replaceButtons(*m_buttons, offers, [] {});
    setCurrentIndex(1);
    setFocusProxy(offers.empty() ? nullptr : m_buttons->itemAt(0)->widget());
}

} // namespace espalier::widgets
