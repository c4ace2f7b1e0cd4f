#include "widgets/canvas/mapping_canvas.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QScrollBar>
#include <QToolTip>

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

TreePanel::TreePanel(Side side, const QString& title, QWidget* parent)
    : QWidget(parent), m_tree(new NodeTree(side)), m_filter(new QLineEdit), m_caption(new InkLabel),
      m_footnote(new InkLabel)
{
    m_tree->setAccessibleName(title);
    m_filter->setPlaceholderText(tr("Filter"));
    m_filter->setAccessibleName(tr("Filter: %1").arg(title));
    m_filter->setClearButtonEnabled(true);
    m_filter->addAction(icon("search"), QLineEdit::LeadingPosition);
    m_filter->setFixedWidth(fontMetrics().averageCharWidth() * 20);
    auto* bar = new Bar;
    bar->addTitle(title);
    bar->add(m_caption, 1);
    bar->add(m_filter);

    auto* body = new QWidget;
    QBoxLayout* row = stack(body, {m_tree});
    row->setDirection(QBoxLayout::LeftToRight);
    if (side == Side::Source) { // On the right, the scroll bar would cut the lines.
        m_tree->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        row->insertWidget(0, makeTwin(*m_tree->verticalScrollBar()));
    }
    body->setFocusProxy(m_tree);
    m_placeholder = new Placeholder(body);
    m_footnote->setContentsMargins(10, 4, 10, 4);
    m_footnote->hide();
    stack(this, {bar, m_placeholder, m_footnote});
    setFocusProxy(m_placeholder);
}

void TreePanel::setCaption(const QString& caption)
{
    m_caption->setText(caption);
}

void TreePanel::setFootnote(const QString& footnote)
{
    m_footnote->setText(footnote);
    m_footnote->setHidden(footnote.isEmpty());
}

void TreePanel::keyPressEvent(QKeyEvent* event)
{
    const int key = event->key();
    if (key == Qt::Key_Escape && !m_filter->text().isEmpty()) {
        m_filter->clear();
        m_tree->setFocus();
    } else if (m_filter->hasFocus() && (key == Qt::Key_Down || key == Qt::Key_Return || key == Qt::Key_Enter)) {
        m_tree->setFocus();
    } else {
        QWidget::keyPressEvent(event);
    }
}

MappingCanvas::MappingCanvas(QWidget* parent)
    : QWidget(parent), m_source(new TreePanel(Side::Source, tr("Source"))),
      m_target(new TreePanel(Side::Target, tr("Target"))), m_middleBar(new Bar),
      m_gutter(new Gutter(m_source->tree(), m_target->tree()))
{
    auto* middle = new QWidget;
    stack(middle, {m_middleBar, m_gutter});
    QBoxLayout* row = stack(this, {m_source, middle, m_target});
    row->setDirection(QBoxLayout::LeftToRight);
    for (int i = 0; i < row->count(); ++i) {
        row->setStretch(i, row->itemAt(i)->widget() == middle ? 1 : 2);
        row->itemAt(i)->widget()->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    }
    setMinimumSize(480, 140);
    setFocusProxy(m_source);
    setTabOrder(&m_source->tree(), m_gutter);
    setTabOrder(m_gutter, &m_target->tree());

    for (const TreePanel* panel : {m_source, m_target}) {
        panel->tree().installEventFilter(this);
        panel->tree().viewport()->installEventFilter(this);
    }
    m_drag = new LinkDrag(*m_gutter, *this); // Its filters come later, so it sees events first.
}

void MappingCanvas::setLinks(std::vector<Link> links)
{
    m_drag->forgetLinks();
    m_gutter->setLinks(std::move(links));
}

bool MappingCanvas::eventFilter(QObject* watched, QEvent* event)
{
    if (auto* tree = qobject_cast<NodeTree*>(watched->parent()))
        return handleMouse(*tree, *event);
    auto* tree = qobject_cast<NodeTree*>(watched);
    if (tree != nullptr && event->type() == QEvent::KeyRelease)
        m_gutter->setPointedNode({tree->side(), tree->currentIndex()});
    if (tree == nullptr || event->type() != QEvent::ContextMenu)
        return false;
    openMenu(*tree, static_cast<QContextMenuEvent&>(*event));
    return true;
}

bool MappingCanvas::handleMouse(NodeTree& tree, const QEvent& event)
{
    const auto* mouse = dynamic_cast<const QMouseEvent*>(&event);
    const std::optional<LinkId> chip = mouse != nullptr ? tree.chipAt(mouse->pos()) : std::nullopt;
    switch (event.type()) {
    case QEvent::MouseMove: m_gutter->setPointedNode({tree.side(), tree.indexAt(mouse->pos())}); return false;
    case QEvent::Leave: m_gutter->setPointedNode({}); return false;
    case QEvent::ContextMenu: openMenu(tree, static_cast<const QContextMenuEvent&>(event)); return true;
    case QEvent::MouseButtonPress:
        if (chip) {
            m_gutter->setFocus();
            m_gutter->choose(chip);
        } else {
            m_gutter->setSelected(std::nullopt);
        }
        return chip.has_value();
    case QEvent::MouseButtonDblClick:
        if (chip)
            emit m_gutter->activated(*chip);
        return chip.has_value();
    case QEvent::ToolTip: {
        const auto& help = static_cast<const QHelpEvent&>(event);
        const std::optional<LinkId> link = tree.chipAt(help.pos());
        if (link)
            QToolTip::showText(help.globalPos(), asRichText(m_gutter->links()[*link].description), &tree);
        return link.has_value();
    }
    default: return false;
    }
}

void MappingCanvas::openMenu(NodeTree& tree, const QContextMenuEvent& event)
{
    const bool byMouse = event.reason() == QContextMenuEvent::Mouse;
    if (const auto chip = tree.chipAt(event.pos()); chip && byMouse) {
        emit m_gutter->menuWanted(*chip, event.globalPos());
        return;
    }
    const QModelIndex node = byMouse ? tree.indexAt(event.pos()) : tree.currentIndex();
    if (node.isValid()) {
        emit nodeMenuWanted({tree.side(), node},
                            byMouse ? event.globalPos()
                                    : tree.viewport()->mapToGlobal(tree.visualRect(node).bottomLeft()));
    }
}

} // namespace espalier::widgets
