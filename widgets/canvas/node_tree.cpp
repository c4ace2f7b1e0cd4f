#include "widgets/canvas/node_tree.h"

#include "widgets/style/icons.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>

#include <deque>

namespace espalier::widgets {
namespace {

using theme::Ink;

constexpr int iconWidth = 16;
constexpr int gap = 6;
constexpr int nameInset = iconWidth + 4;

QFont smallFont(const QFont& font)
{
    return theme::scaled(font, 0.9);
}

/// Paints one thing after another along a row, and leaves out what does not fit.
class RowWriter {
public:
    RowWriter(QPainter& painter, const QRect& room) : m_painter(painter), m_room(room) {}

    [[nodiscard]] int end() const { return m_room.left(); }

    void write(const QString& text, const QColor& color, int leastWidth = 0)
    {
        if (text.isEmpty() || m_room.width() < leastWidth)
            return;
        const QString fitting = m_painter.fontMetrics().elidedText(text, Qt::ElideRight, m_room.width());
        m_painter.setPen(color);
        m_painter.drawText(m_room, Qt::AlignVCenter | Qt::TextSingleLine, fitting);
        m_room.setLeft(m_room.left() + m_painter.fontMetrics().horizontalAdvance(fitting) + gap);
    }

    void tag(const QString& text, const QColor& color)
    {
        const QRect box(m_room.left(), m_room.top() + 3, m_painter.fontMetrics().horizontalAdvance(text) + 10,
                        m_room.height() - 6);
        if (text.isEmpty() || box.right() > m_room.right())
            return;
        QColor wash = color;
        wash.setAlphaF(0.14F);
        m_painter.setPen(Qt::NoPen);
        m_painter.setBrush(wash);
        m_painter.drawRoundedRect(box, 3, 3);
        m_painter.setPen(color);
        m_painter.drawText(box, Qt::AlignCenter, text);
        m_room.setLeft(box.right() + gap);
    }

private:
    QPainter& m_painter;
    QRect m_room;
};

void drawChip(QPainter& painter, const QRect& box, const NodeTree::Chip& chip)
{
    const QColor color = theme::ruleColor(chip.rule);
    painter.setPen(QPen(chip.isSelected ? color : theme::tint(color, 0.55F), chip.isSelected ? 2 : 1));
    painter.setBrush(theme::tint(color, 0.13F));
    painter.drawRoundedRect(QRectF(box).adjusted(0.5, 0.5, -0.5, -0.5), box.height() / 2.0, box.height() / 2.0);
    icon(chip.icon, Ink::Text).paint(&painter, QRect(box.left() + 5, box.center().y() - 5, 12, 12));
    RowWriter(painter, box.adjusted(20, 0, -5, 0)).write(chip.text, theme::color(Ink::Text), 12);
}

} // namespace

NodeTree::NodeTree(Side side, QWidget* parent) : QTreeView(parent), m_side(side)
{
    setHeaderHidden(true);
    setFrameShape(QFrame::NoFrame);
    setUniformRowHeights(true);
    setVerticalScrollMode(ScrollPerPixel);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setEditTriggers(NoEditTriggers);
    setMouseTracking(true);
    header()->setStretchLastSection(true);
}

void NodeTree::setTrims(QHash<QPersistentModelIndex, Trim> trims)
{
    m_trims = std::move(trims);
    viewport()->update();
}

QModelIndex NodeTree::rowOf(const QModelIndex& node) const
{
    QModelIndex row = node;
    for (QModelIndex ancestor = node.parent(); ancestor.isValid(); ancestor = ancestor.parent()) {
        if (!isExpanded(ancestor))
            row = ancestor;
    }
    return row;
}

Anchor NodeTree::anchorOf(const QModelIndex& node) const
{
    if (!node.isValid())
        return {};
    const int y = visualRect(rowOf(node)).center().y() + 1;
    return {y < 0 ? Anchor::Place::Above : y > viewport()->height() ? Anchor::Place::Below : Anchor::Place::Shown, y};
}

std::optional<LinkId> NodeTree::chipAt(QPoint point) const
{
    const QModelIndex node = indexAt(point);
    const Trim trim = m_trims.value(node);
    const std::vector<QRect> boxes = chipRects(node, trim);
    for (std::size_t i = 0; i < boxes.size(); ++i) {
        if (boxes[i].contains(point))
            return trim.chips[i].link;
    }
    return std::nullopt;
}

void NodeTree::unfold(const QModelIndex& branch, int rows)
{
    scheduleDelayedItemsLayout(); // Lays the rows out once, not after each branch.
    for (std::deque<QModelIndex> waiting{branch}; !waiting.empty(); waiting.pop_front()) {
        const QModelIndex node = waiting.front();
        const int children = model()->rowCount(node);
        rows -= children;
        if (rows < 0 && node != branch)
            return;
        expand(node);
        for (int row = 0; row < children; ++row) {
            const QModelIndex child = model()->index(row, 0, node);
            if (model()->hasChildren(child) && !child.data(RecursesRole).toBool())
                waiting.push_back(child);
        }
    }
}

void NodeTree::drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& node) const
{
    const QRect row(0, option.rect.top(), viewport()->width(), option.rect.height());
    const QRect cell(QPoint(visualRect(node).left(), row.top()), row.bottomRight());
    const Trim trim = m_trims.value(node);
    const std::vector<QRect> chips = chipRects(node, trim);

    QStyleOptionViewItem background = option;
    background.rect = row;
    background.state.setFlag(QStyle::State_Selected, selectionModel()->isSelected(node));
    style()->drawPrimitive(QStyle::PE_PanelItemViewRow, &background, painter, this);
    drawBranches(painter, QRect(row.topLeft(), cell.bottomLeft() - QPoint(1, 0)), node);

    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    node.data(Qt::DecorationRole)
        .value<QIcon>()
        .paint(painter, QRect(cell.left(), cell.top(), iconWidth, cell.height()));
    QRect room = cell.adjusted(nameInset, 0, -gap, 0);
    if (!chips.empty())
        room.setRight(chips.front().left() - gap);
    RowWriter writer(*painter, room);
    painter->setFont(font());
    writer.write(node.data().toString(), theme::color(Ink::Text));
    writer.write(node.data(OccurrenceRole).toString(), theme::color(Ink::Accent));
    painter->setFont(smallFont(font()));
    writer.tag(node.data(WarningRole).toString(), theme::color(Ink::Warning));
    for (const QString& tag : node.data(TagsRole).toStringList())
        writer.tag(tag, theme::color(Ink::Muted));
    writer.write(node.data(DetailRole).toString(), theme::color(Ink::Muted), 36);

    if (trim.rule) { // Leads the eye from the name to the line's end in the gutter.
        const int branchMark = model()->hasChildren(node) ? indentation() : 3;
        const int from = m_side == Side::Source ? writer.end() : 0;
        const int to = m_side == Side::Source ? row.right() + 1 : cell.left() - branchMark;
        painter->fillRect(from, row.center().y(), std::max(to - from, 0), 1,
                          theme::tint(theme::ruleColor(*trim.rule), 0.4F));
    }
    for (std::size_t i = 0; i < chips.size(); ++i)
        drawChip(*painter, chips[i], trim.chips[i]);
    painter->restore();
}

void NodeTree::keyPressEvent(QKeyEvent* event)
{
    // QTreeView would unfold a recursive schema for ever.
    if (event->key() != Qt::Key_Asterisk)
        QTreeView::keyPressEvent(event);
    else if (currentIndex().isValid())
        unfold(currentIndex());
}

void NodeTree::scrollContentsBy(int dx, int dy)
{
    QTreeView::scrollContentsBy(dx, dy);
    emit shifted();
}

void NodeTree::updateGeometries()
{
    QTreeView::updateGeometries();
    emit shifted();
}

std::vector<QRect> NodeTree::chipRects(const QModelIndex& node, const Trim& trim) const
{
    if (trim.chips.empty())
        return {};
    constexpr int bareWidth = 22;
    const QRect cell = visualRect(node);
    const int nameEnd =
        cell.left() + nameInset + fontMetrics().horizontalAdvance(node.data().toString() + " *") + 2 * gap;
    const int share = (viewport()->width() - gap - nameEnd) / static_cast<int>(trim.chips.size()) - 2;
    const QFontMetrics metrics(smallFont(font()));
    std::vector<QRect> boxes(trim.chips.size());
    int right = viewport()->width() - gap;
    for (std::size_t i = boxes.size(); i-- > 0;) {
        const int width = std::max(bareWidth, std::min(share, metrics.horizontalAdvance(trim.chips[i].text) + 28));
        boxes[i] = QRect(right - width, cell.top() + 2, width, cell.height() - 4);
        right -= width + 2;
    }
    return boxes;
}

} // namespace espalier::widgets
