#include "gui/queries/column_tree.h"

#include "gui/mapping/sample_values.h"
#include "widgets/canvas/link.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QApplication>
#include <QHeaderView>
#include <QPainter>
#include <QStyledItemDelegate>

namespace espalier::gui {
namespace {

using widgets::theme::Ink;
using NodeKind = SqlSchema::Node::Kind;

struct ColumnItem : QTreeWidgetItem {
    SchemaRoute route;
    authoring::NodePath path; ///< In a document, which has no groups: that of a group is its owner's.
    bool isGroup = false;
};

const ColumnItem& asColumn(const QTreeWidgetItem* item)
{
    return *static_cast<const ColumnItem*>(item);
}

/// Writes the sample's value after the name, in the room that is left.
class ValueAfterName : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        QStyledItemDelegate::paint(painter, option, index);
        const QRect room = option.rect.adjusted(sizeHint(option, index).width() + 2, 0, -2, 0);
        if (room.width() < 24)
            return;
        painter->save();
        painter->setFont(widgets::theme::scaled(option.font, 0.9));
        painter->setPen(widgets::theme::color(Ink::Muted));
        const QString value = index.data(widgets::DetailRole).toString();
        painter->drawText(room, Qt::AlignVCenter,
                          painter->fontMetrics().elidedText(value, Qt::ElideRight, room.width()));
        painter->restore();
    }
};

} // namespace

ColumnTree::ColumnTree(OpenProject& project) : m_project(project), m_samples(SampleValues::of(project))
{
    setAccessibleName(tr("Schema tree"));
    auto* field = new widgets::SearchField(*this);
    m_search = new TreeSearch(*field);
    m_search->setParent(this);
    widgets::stack(new QWidget, {field, this});
    panel()->setFocusProxy(this);
    setItemDelegateForColumn(0, new ValueAfterName(this));
    setColumnCount(2);
    setHeaderHidden(true);
    setFrameShape(QFrame::NoFrame);
    setUniformRowHeights(true);
    setIndentation(12);
    setExpandsOnDoubleClick(false);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->setSectionResizeMode(1, QHeaderView::ResizeToContents);

    connect(&m_samples, &SampleValues::changed, this, &ColumnTree::showSamples);
    connect(m_search, &TreeSearch::matchesChanged, this, &ColumnTree::fill);
    connect(m_search, &TreeSearch::reached, this, [this](const authoring::NodePath& match) {
        if (const std::optional<SchemaRoute> route = m_schema->find(match))
            setCurrentItem(itemAtRoute(*route, Making::Itself));
    });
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

void ColumnTree::setSchema(std::optional<SqlSchema> schema, SqlSubject subject)
{
    m_parts.clear();
    clear();
    m_schema = std::move(schema);
    m_subject = subject;
    showSamples();
    const auto side = subject == SqlSubject::Source ? authoring::Side::Source : authoring::Side::Target;
    m_search->setOutline(m_schema ? authoring::Outline::of(*m_project.picture(), side) : std::nullopt);
    fill();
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
        setCurrentItem(itemAtRoute(m_parts[*part].node, m_search->matches() ? Making::Itself : Making::WithSiblings));
    else
        clearSelection();
}

void ColumnTree::changeEvent(QEvent* event)
{
    QTreeWidget::changeEvent(event);
    if (event->type() == QEvent::PaletteChange)
        paintParts(true);
}

std::optional<std::size_t> ColumnTree::partOf(const QTreeWidgetItem* item) const
{
    const auto found =
        item != nullptr ? std::ranges::find(m_parts, asColumn(item).route, &SqlTranslation::Part::node) : m_parts.end();
    return found == m_parts.end() ? std::nullopt : std::optional<std::size_t>(found - m_parts.begin());
}

QTreeWidgetItem* ColumnTree::itemAtRoute(const SchemaRoute& route, Making making)
{
    QTreeWidgetItem* item = topLevelItem(0);
    for (auto step = route.begin(); step != route.end(); ++step) {
        if (making == Making::WithSiblings)
            unfold(item);
        QTreeWidgetItem* child = nullptr;
        for (int i = 0; i < item->childCount() && child == nullptr; ++i)
            child = asColumn(item->child(i)).route.back() == *step ? item->child(i) : nullptr;
        if (child == nullptr && making == Making::Nothing)
            return nullptr;
        if (child == nullptr)
            child = addItem(item, SchemaRoute(route.begin(), std::next(step)));
        std::exchange(item, child)->setExpanded(true);
    }
    return item;
}

/// With the whole schema, or else with the matches of the search, the best first.
void ColumnTree::fill()
{
    const std::optional<SchemaRoute> current =
        currentItem() != nullptr ? std::optional(asColumn(currentItem()).route) : std::nullopt;
    clear();
    if (!m_schema)
        return;
    addItem(invisibleRootItem(), {});
    if (!m_search->matches()) {
        unfoldAtFirst();
        if (current)
            setCurrentItem(itemAtRoute(*current, Making::WithSiblings));
    }
    QFont bold = font();
    bold.setBold(true);
    for (const authoring::NodePath& match : m_search->matches().value_or(std::vector<authoring::NodePath>())) {
        scheduleDelayedItemsLayout(); // Lays the rows out once, not after each branch.
        if (const std::optional<SchemaRoute> route = m_schema->find(match))
            itemAtRoute(*route, Making::Itself)->setFont(0, bold);
    }
    paintParts(true);
}

/// Level by level, for as long as it stays short.
void ColumnTree::unfoldAtFirst()
{
    constexpr int fewRows = 30;
    std::vector<QTreeWidgetItem*> items{topLevelItem(0)};
    for (std::size_t next = 0; next < items.size(); ++next) {
        const SqlSchema::Node node = m_schema->node(asColumn(items[next]).route);
        if (next > 0 && items.size() + node.children > fewRows)
            break;
        unfold(items[next]);
        items[next]->setExpanded(true);
        for (int i = 0; i < items[next]->childCount(); ++i)
            items.push_back(items[next]->child(i));
    }
}

QTreeWidgetItem* ColumnTree::addItem(QTreeWidgetItem* parent, const SchemaRoute& route)
{
    const SqlSchema::Node node = m_schema->node(route);
    auto* item = new ColumnItem;
    item->route = route;
    item->isGroup = node.kind == NodeKind::Group;
    item->path = (route.empty() ? "" : asColumn(parent).path) + (item->isGroup ? "" : '/' + node.label);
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
    showSample(item);
    parent->addChild(item);
    return item;
}

/// An item that has children has all of them, or else those that a search has chosen.
void ColumnTree::unfold(QTreeWidgetItem* item)
{
    if (item->childCount() > 0)
        return;
    SchemaRoute route = asColumn(item).route;
    const std::size_t count = m_schema->node(route).children;
    for (route.push_back(0); route.back() < count; ++route.back())
        addItem(item, route);
}

void ColumnTree::showSamples()
{
    m_search->setFavoured(m_subject == SqlSubject::Source ? m_samples.paths() : std::vector<authoring::NodePath>());
    for (QTreeWidgetItemIterator item(this); *item != nullptr; ++item)
        showSample(*item);
}

void ColumnTree::showSample(QTreeWidgetItem* item)
{
    const auto sample = m_samples.byPath().find(asColumn(item).path);
    const bool hasValue = m_subject == SqlSubject::Source && !asColumn(item).isGroup &&
                          sample != m_samples.byPath().end() && !sample->second.values.empty();
    item->setData(0, widgets::DetailRole, hasValue ? widgets::toQt(sample->second.values.front()) : QString());
}

void ColumnTree::paintParts(bool isLit)
{
    for (const SqlTranslation::Part& part : m_parts) {
        QTreeWidgetItem* item = itemAtRoute(part.node, m_search->matches() ? Making::Nothing : Making::WithSiblings);
        if (item == nullptr)
            continue;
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
    if (!asColumn(item).isGroup)
        emit insertionWanted(m_schema->name(asColumn(item).route));
}

} // namespace espalier::gui
