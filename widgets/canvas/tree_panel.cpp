#include "widgets/canvas/tree_panel.h"

#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QScrollBar>

namespace espalier::widgets {
namespace {

/// A scroll bar that moves with another.
QScrollBar* makeTwin(QScrollBar& original)
{
    auto* twin = new QScrollBar(original.orientation());
    twin->setRange(0, 0);
    QObject::connect(&original, &QScrollBar::rangeChanged, twin, [twin, &original](int least, int most) {
        twin->setRange(least, most);
        twin->setPageStep(original.pageStep());
        twin->setSingleStep(original.singleStep());
    });
    QObject::connect(&original, &QScrollBar::valueChanged, twin, &QScrollBar::setValue);
    QObject::connect(twin, &QScrollBar::valueChanged, &original, &QScrollBar::setValue);
    return twin;
}

} // namespace

TreePanel::TreePanel(Side side, const QString& name, QWidget* parent)
    : QWidget(parent), m_tree(new NodeTree(side)), m_footnote(new InkLabel)
{
    m_tree->setAccessibleName(name);
    m_search = new SearchField(*m_tree);
    auto* body = new QWidget;
    m_row = stack(body, {m_tree});
    m_row->setDirection(QBoxLayout::LeftToRight);
    body->setFocusProxy(m_tree);
    m_placeholder = new Placeholder(body);
    m_footnote->setContentsMargins(10, 4, 10, 4);
    m_footnote->setWordWrap(true);
    m_footnote->hide();
    stack(this, {m_search, m_placeholder, m_footnote})->setStretch(1, 1);
    setFocusProxy(m_placeholder);
}

void TreePanel::setFootnote(const QString& footnote)
{
    m_footnote->setText(footnote);
    m_footnote->setHidden(footnote.isEmpty());
}

void TreePanel::putScrollBarLeft()
{
    m_tree->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    m_row->insertWidget(0, makeTwin(*m_tree->verticalScrollBar()));
}

SidePanel::SidePanel(Side side, const QString& title, QWidget* parent)
    : TreePanel(side, title, parent), m_bar(new Bar), m_caption(new InkLabel)
{
    m_bar->addTitle(title);
    m_bar->add(m_caption, 1);
    static_cast<QBoxLayout*>(layout())->insertWidget(0, m_bar);
    if (side == Side::Source) // On the right, it would cut the lines.
        putScrollBarLeft();
}

void SidePanel::setCaption(const QString& caption)
{
    m_caption->setText(caption);
    m_caption->setToolTip(caption.isEmpty() ? QString() : asRichText(caption));
}

} // namespace espalier::widgets
