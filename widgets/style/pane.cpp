#include "widgets/style/pane.h"

#include "widgets/style/flat_style.h"
#include "widgets/style/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QPainter>
#include <QSplitter>
#include <QStackedWidget>
#include <QStyleOptionTab>
#include <QTabBar>
#include <QToolButton>

namespace espalier::widgets {

Bar::Bar(QWidget* parent) : QWidget(parent), m_layout(new QHBoxLayout(this))
{
    m_layout->setContentsMargins(4, 0, 4, 0);
    m_layout->setSpacing(4);
    setFixedHeight(barHeight(fontMetrics()));
}

void Bar::add(QWidget* widget, int stretch)
{
    m_layout->addWidget(widget, stretch);
}

QToolButton* Bar::addButton(QAction* action, Qt::ToolButtonStyle style)
{
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setToolButtonStyle(style);
    button->setAutoRaise(true);
    button->setFocusPolicy(Qt::TabFocus);
    add(button);
    return button;
}

QLabel* Bar::addTitle(const QString& title)
{
    auto* label = new QLabel(title);
    QFont bold = font();
    bold.setWeight(QFont::DemiBold);
    label->setFont(bold);
    label->setTextFormat(Qt::PlainText);
    label->setContentsMargins(6, 0, 6, 0);
    add(label);
    return label;
}

void Bar::addStretch()
{
    m_layout->addStretch();
}

void Bar::paintEvent(QPaintEvent* /*event*/)
{
    QPainter painter(this);
    painter.fillRect(rect(), palette().brush(backgroundRole()));
    painter.fillRect(0, height() - 1, width(), 1, theme::color(theme::Ink::Line));
}

/// No tab looks selected while its page is out of sight.
class Pane::Tabs : public QTabBar {
public:
    explicit Tabs(const Pane& pane) : m_pane(pane) {}

protected:
    void initStyleOption(QStyleOptionTab* option, int tab) const override
    {
        QTabBar::initStyleOption(option, tab);
        if (m_pane.isCollapsed())
            option->state.setFlag(QStyle::State_Selected, false);
    }

private:
    const Pane& m_pane;
};

Pane::Pane(const QString& title, QWidget* parent)
    : QWidget(parent), m_bar(new Bar), m_title(m_bar->addTitle(title)), m_tabs(new Tabs(*this)),
      m_pages(new QStackedWidget)
{
    stack(this, {m_bar, m_pages});
    m_title->setHidden(title.isEmpty());
    m_tabs->setExpanding(false);
    m_tabs->setDrawBase(false);
    m_tabs->hide();
    m_bar->add(m_tabs);
    m_bar->addStretch();
    connect(m_tabs, &QTabBar::currentChanged, m_pages, &QStackedWidget::setCurrentIndex);
    connect(m_tabs, &QTabBar::tabBarClicked, this, [this] { setCollapsed(false); });
    connect(m_pages, &QStackedWidget::currentChanged, this, [this] {
        setFocusProxy(currentPage());
        emit pageChanged();
    });
}

void Pane::setTitle(const QString& title)
{
    m_title->setText(title);
}

void Pane::addPage(QWidget* page, const QString& label, const QString& toolTip)
{
    m_pages->addWidget(page);
    m_tabs->setTabToolTip(m_tabs->addTab(label), toolTip);
    m_tabs->setHidden(label.isEmpty());
}

void Pane::setLabel(QWidget* page, const QString& label)
{
    if (!label.isEmpty())
        m_tabs->setTabText(m_pages->indexOf(page), label);
    m_tabs->setTabVisible(m_pages->indexOf(page), !label.isEmpty());
}

void Pane::showPage(QWidget* page)
{
    m_tabs->setCurrentIndex(m_pages->indexOf(page));
    setCollapsed(false);
}

void Pane::setCollapsed(bool isCollapsed)
{
    if (isCollapsed == this->isCollapsed())
        return;
    m_pages->setHidden(isCollapsed);
    setMaximumHeight(isCollapsed ? m_bar->height() : QWIDGETSIZE_MAX);
    // A drag of the divider would make the splitter forget the open pane's share.
    if (const auto* splitter = qobject_cast<QSplitter*>(parentWidget()))
        splitter->handle(splitter->indexOf(this))->setEnabled(!isCollapsed);
    m_tabs->update();
    emit collapsedChanged(isCollapsed);
}

bool Pane::isCollapsed() const
{
    return m_pages->isHidden();
}

QWidget* Pane::currentPage() const
{
    return m_pages->currentWidget();
}

QMenu* makePopupMenu(QWidget* parent)
{
    auto* menu = new QMenu(parent);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->setToolTipsVisible(true);
    return menu;
}

QBoxLayout* stack(QWidget* parent, std::initializer_list<QWidget*> widgets)
{
    auto* layout = new QVBoxLayout(parent);
    layout->setContentsMargins({});
    layout->setSpacing(0);
    for (QWidget* widget : widgets)
        layout->addWidget(widget);
    return layout;
}

} // namespace espalier::widgets
