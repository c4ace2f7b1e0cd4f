#include "gui/queries/column_tree.h"

#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QApplication>
#include <QHeaderView>

namespace espalier::gui {

using widgets::theme::Ink;
using NodeKind = SqlSchema::Node::Kind;

ColumnTree::ColumnTree()
{
    setAccessibleName(tr("Schema tree"));
    setColumnCount(2);
    setHeaderHidden(true);
    setFrameShape(QFrame::NoFrame);
    setUniformRowHeights(true);
    setIndentation(12);
    setExpandsOnDoubleClick(false);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);

    connect(this, &QTreeWidget::itemExpanded, this, &ColumnTree::unfold);
    connect(this, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        if (const std::optional<std::size_t> part = partOf(item); part && hasFocus())
            emit partPicked(*part);
    });
    // A click on a node that is in the query already lights it instead.
    connect(this, &QTreeWidget::itemClicked, this, [this](const QTreeWidgetItem* item) {
        m_clickHasInserted = !partOf(item);
        if (m_clickHasInserted)
            insert(item);
        else
            emit partPicked(*partOf(item));
    });
    connect(this, &QTreeWidget::itemActivated, this, [this](const QTreeWidgetItem* item) {
        if (!std::exchange(m_clickHasInserted, false) || QApplication::mouseButtons() == Qt::NoButton)
            insert(item);
    });
}

void ColumnTree::setSchema(std::optional<SqlSchema> schema)
{
    m_parts.clear();
    clear();
    m_schema = std::move(schema);
    if (!m_schema)
        return;
    describe(new QTreeWidgetItem(this));
    // Level by level, for as long as it stays short.
    constexpr int fewRows = 30;
    std::vector<QTreeWidgetItem*> items{topLevelItem(0)};
    for (std::size_t next = 0; next < items.size(); ++next) {
        if (next > 0 && items.size() + m_schema->node(routeOf(items[next])).children > fewRows)
            break;
        unfold(items[next]);
        items[next]->setExpanded(true);
        for (int i = 0; i < items[next]->childCount(); ++i)
            items.push_back(items[next]->child(i));
    }
}

void ColumnTree::setParts(std::vector<SqlTranslation::Part> parts)
{
    paintParts(false);
    m_parts = m_schema ? std::move(parts) : std::vector<SqlTranslation::Part>();
    paintParts(true);
}

void ColumnTree::light(std::optional<std::size_t> part)
{
    if (part && *part < m_parts.size())
        setCurrentItem(itemAtRoute(m_parts[*part].node));
    else
        clearSelection();
}

void ColumnTree::changeEvent(QEvent* event)
{
    QTreeWidget::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        paintParts(true);
}

SchemaRoute ColumnTree::routeOf(const QTreeWidgetItem* item)
{
    SchemaRoute route;
    for (; item->parent() != nullptr; item = item->parent())
        route.insert(route.begin(), item->parent()->indexOfChild(const_cast<QTreeWidgetItem*>(item)));
    return route;
}

std::optional<std::size_t> ColumnTree::partOf(const QTreeWidgetItem* item) const
{
    const auto found =
        item != nullptr ? std::ranges::find(m_parts, routeOf(item), &SqlTranslation::Part::node) : m_parts.end();
    return found == m_parts.end() ? std::nullopt : std::optional<std::size_t>(found - m_parts.begin());
}

QTreeWidgetItem* ColumnTree::itemAtRoute(const SchemaRoute& route)
{
    QTreeWidgetItem* item = topLevelItem(0);
    for (const std::size_t index : route) {
        unfold(item);
        item->setExpanded(true);
        item = item->child(static_cast<int>(index));
    }
    return item;
}

void ColumnTree::describe(QTreeWidgetItem* item)
{
    const SchemaRoute route = routeOf(item);
    const SqlSchema::Node node = m_schema->node(route);
    const std::map<NodeKind, const char*> icons{{NodeKind::Element, "element"},
                                                {NodeKind::Value, "value"},
                                                {NodeKind::Attribute, "attribute"},
                                                {NodeKind::Group, "records"},
                                                {NodeKind::Repeat, "recursion"}};
    item->setText(0, widgets::toQt(node.label) + (node.repeats ? " *" : ""));
    item->setIcon(0, widgets::icon(node.isReference ? "link" : icons.at(node.kind)));
    item->setChildIndicatorPolicy(node.children > 0 ? QTreeWidgetItem::ShowIndicator
                                                    : QTreeWidgetItem::DontShowIndicator);
    const QString hint = node.kind == NodeKind::Group ? tr("A virtual element: its members pair up in each round.")
                         : node.kind == NodeKind::Repeat
                             ? tr("The tree stops here. Its namesake above holds every depth.")
                         : node.isReference ? tr("A reference: LICT can follow it.")
                                            : tr("Click to insert its name, or to trace it if it is lit.");
    item->setToolTip(0, widgets::asRichText(widgets::toQt(m_schema->path(route)) + '\n' + hint));
}

void ColumnTree::unfold(QTreeWidgetItem* item)
{
    const std::size_t count = m_schema->node(routeOf(item)).children;
    while (static_cast<std::size_t>(item->childCount()) < count)
        describe(new QTreeWidgetItem(item));
}

void ColumnTree::paintParts(bool isLit)
{
    for (const SqlTranslation::Part& part : m_parts) {
        QTreeWidgetItem* item = itemAtRoute(part.node);
        const QColor ink = widgets::theme::color(part.isNamed ? Ink::Accent : Ink::Success);
        for (const int column : {0, 1})
            item->setBackground(column, isLit ? QBrush(widgets::theme::tint(ink, 0.14F)) : QBrush());
        item->setText(1, !isLit ? QString() : part.isNamed ? tr("column") : tr("relates"));
        item->setToolTip(1, !isLit || part.isNamed ? QString()
                                                   : tr("The columns under it meet here (lowest common ancestor)."));
        item->setForeground(1, ink);
    }
}

void ColumnTree::insert(const QTreeWidgetItem* item)
{
    if (m_schema->node(routeOf(item)).kind != NodeKind::Group)
        emit insertionWanted(m_schema->name(routeOf(item)));
}

} // namespace espalier::gui
