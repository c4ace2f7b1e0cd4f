#include "widgets/canvas/mapping_canvas.h"

#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QKeyEvent>
#include <QToolTip>

namespace espalier::widgets {

MappingCanvas::MappingCanvas(QWidget* parent)
    : QWidget(parent), m_source(new SidePanel(Side::Source, tr("Source"))),
      m_target(new SidePanel(Side::Target, tr("Target"))), m_middleBar(new Bar),
      m_gutter(new Gutter(m_source->tree(), m_target->tree()))
{
    auto* middle = new QWidget;
    auto* betweenFields = new Bar; // Keeps the gutter level with the rows.
    betweenFields->setFixedHeight(m_source->search().sizeHint().height());
    betweenFields->setBackgroundRole(QPalette::Base);
    stack(middle, {m_middleBar, betweenFields, m_gutter});
    QBoxLayout* row = stack(this, {m_source, middle, m_target});
    row->setDirection(QBoxLayout::LeftToRight);
    for (int i = 0; i < row->count(); ++i) {
        row->setStretch(i, row->itemAt(i)->widget() == middle ? 2 : 3);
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
