#include "widgets/canvas/node_tree.h"

#include "widgets/style/icons.h"

#include <QHeaderView>
#include <QKeyEvent>
#include <QPainter>
#include <QScrollBar>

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

    void write(const QString& text, const QColor& color, int leastWidth = 0, Qt::TextElideMode cut = Qt::ElideRight)
    {
        if (text.isEmpty() || m_room.width() < leastWidth)
            return;
        const QString fitting = m_painter.fontMetrics().elidedText(text, cut, m_room.width());
        m_painter.setPen(color);
        m_painter.drawText(m_room, Qt::AlignVCenter | Qt::TextSingleLine, fitting);
        m_room.setLeft(m_room.left() + m_painter.fontMetrics().horizontalAdvance(fitting) + gap);
    }

    /// Keeps room for what follows. Long names differ at both ends, so one that is too long loses its middle.
    void writeName(const QString& name, const QColor& color, int kept)
    {
        const int right = m_room.right();
        m_room.setRight(right - std::min(kept, m_room.width() / 2));
        write(name, color, 0, Qt::ElideMiddle);
        m_room.setRight(right);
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

/// From the root down to its parent.
QModelIndexList ancestorsOf(const QModelIndex& node)
{
    QModelIndexList ancestors;
    for (QModelIndex above = node.parent(); above.isValid(); above = above.parent())
        ancestors.prepend(above);
    return ancestors;
}

void writeNode(RowWriter& writer, QPainter& painter, const QFont& font, const QModelIndex& node, bool isFolded)
{
    const auto prominence = node.data(ProminenceRole).value<Prominence>();
    const QString occurrence = node.data(OccurrenceRole).toString();
    const QString warning = node.data(WarningRole).toString();
    const QString note = isFolded ? node.data(FoldedNoteRole).toString() : QString();
    int kept = occurrence.isEmpty() ? 0 : QFontMetrics(font).horizontalAdvance(occurrence) + gap + 1;
    for (const QString& tag : {warning, note})
        kept += tag.isEmpty() ? 0 : QFontMetrics(smallFont(font)).horizontalAdvance(tag) + 2 * gap + 5;

    QFont nameFont = font;
    nameFont.setBold(prominence == Prominence::Strong);
    painter.setFont(nameFont);
    writer.writeName(node.data().toString(), theme::color(prominence == Prominence::Faint ? Ink::Muted : Ink::Text),
                     kept);
    painter.setFont(font);
    writer.write(occurrence, theme::color(Ink::Accent), 4);
    painter.setFont(smallFont(font));
    writer.tag(warning, theme::color(Ink::Warning));
    writer.tag(note, theme::color(Ink::Warning));
    for (const QString& tag : node.data(TagsRole).toStringList())
        writer.tag(tag, theme::color(Ink::Muted));
    writer.write(node.data(DetailRole).toString(), theme::color(Ink::Muted), 36);
}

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
    setIndentation(13);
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
    const QModelIndex row = rowOf(node);
    const int y = visualRect(row).center().y() + 1;
    if (y < pinnedHeight() && !pinnedRows().contains(row))
        return {Anchor::Place::Above, y};
    return {y > viewport()->height() ? Anchor::Place::Below : Anchor::Place::Shown, y, row != node};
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
            if (model()->hasChildren(child) && !child.data(StaysFoldedRole).toBool())
                waiting.push_back(child);
        }
    }
}

void NodeTree::expandEach(const QModelIndexList& branches)
{
    scheduleDelayedItemsLayout();
    for (const QModelIndex& branch : branches)
        expand(branch);
}

const QList<QPersistentModelIndex>& NodeTree::pinnedRows() const
{
    const int pitch = rowPitch(); // This lays out any rows that wait for it, which is a shift.
    if (m_pinned)
        return *m_pinned;
    // A slot takes an ancestor of the row that is under it, if that ancestor's own row is further up.
    QList<QPersistentModelIndex> pinned;
    for (int slot = 0; slot < mostPinnedRows(); ++slot) {
        const QModelIndex ancestor = ancestorsOf(QTreeView::indexAt({1, (slot + 1) * pitch})).value(slot);
        if (!ancestor.isValid() || (slot > 0 && pinned.back() != ancestor.parent()) ||
            QTreeView::visualRect(ancestor).top() >= slot * pitch)
            break;
        pinned << ancestor;
    }
    return m_pinned.emplace(std::move(pinned));
}

QModelIndex NodeTree::indexAt(const QPoint& point) const
{
    if (point.y() >= 0 && point.y() < pinnedHeight())
        return pinnedRows()[point.y() / rowPitch()];
    return QTreeView::indexAt(point);
}

QRect NodeTree::visualRect(const QModelIndex& node) const
{
    QRect rect = QTreeView::visualRect(node);
    if (const qsizetype slot = pinnedRows().indexOf(node); slot >= 0)
        rect.moveTop(static_cast<int>(slot) * rect.height());
    return rect;
}

void NodeTree::scrollTo(const QModelIndex& node, ScrollHint hint)
{
    QTreeView::scrollTo(node, hint);
    const QRect row = QTreeView::visualRect(node);
    const int underPins = std::min(static_cast<int>(ancestorsOf(node).size()), mostPinnedRows()) * row.height();
    if (row.isValid() && row.top() < underPins)
        verticalScrollBar()->setValue(verticalScrollBar()->value() - (underPins - row.top()));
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
    const bool isBranch = model()->hasChildren(node);
    QStyleOption chevron = option;
    chevron.rect = QRect(cell.left() - indentation(), row.top(), indentation(), row.height());
    chevron.state.setFlag(QStyle::State_Children, isBranch);
    chevron.state.setFlag(QStyle::State_Open, isExpanded(node));
    style()->drawPrimitive(QStyle::PE_IndicatorBranch, &chevron, painter, this);

    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    node.data(Qt::DecorationRole)
        .value<QIcon>()
        .paint(painter, QRect(cell.left(), cell.top(), iconWidth, cell.height()));
    QRect room = cell.adjusted(nameInset, 0, -gap, 0);
    if (!chips.empty())
        room.setRight(chips.front().left() - gap);
    RowWriter writer(*painter, room);
    writeNode(writer, *painter, font(), node, isBranch && !isExpanded(node));

    if (trim.rule) { // Leads the eye from the name to the line's end in the gutter.
        const int branchMark = isBranch ? indentation() : 3;
        const int from = m_side == Side::Source ? writer.end() : 0;
        const int to = m_side == Side::Source ? row.right() + 1 : cell.left() - branchMark;
        painter->fillRect(from, row.center().y(), std::max(to - from, 0), 1,
                          theme::tint(theme::ruleColor(*trim.rule), 0.4F));
    }
    for (std::size_t i = 0; i < chips.size(); ++i)
        drawChip(*painter, chips[i], trim.chips[i]);
    painter->restore();
}

void NodeTree::paintEvent(QPaintEvent* event)
{
    QTreeView::paintEvent(event);
    if (pinnedRows().isEmpty())
        return;
    QPainter painter(viewport());
    painter.fillRect(0, 0, viewport()->width(), pinnedHeight(), theme::tint(theme::color(Ink::Text), 0.03F));
    QStyleOptionViewItem option;
    initViewItemOption(&option);
    for (const QModelIndex node : pinnedRows()) {
        option.rect = visualRect(node);
        drawRow(&painter, option, node);
    }
    painter.fillRect(0, pinnedHeight() - 1, viewport()->width(), 1, theme::color(Ink::Line));
}

void NodeTree::mousePressEvent(QMouseEvent* event)
{
    // QTreeView would fold the row that the pinned one covers.
    if (event->pos().y() >= pinnedHeight()) {
        QTreeView::mousePressEvent(event);
        return;
    }
    const QModelIndex node = indexAt(event->pos());
    const int beforeIcon = visualRect(node).left() - event->pos().x();
    setAutoScroll(false); // A line may be about to start here.
    setCurrentIndex(node);
    setAutoScroll(true);
    if (beforeIcon > 0 && beforeIcon <= indentation()) {
        collapse(node);
        scrollTo(node);
    }
}

void NodeTree::mouseDoubleClickEvent(QMouseEvent* event)
{
    if (event->pos().y() < pinnedHeight())
        scrollTo(indexAt(event->pos()));
    else
        QTreeView::mouseDoubleClickEvent(event);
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
    shift();
}

void NodeTree::updateGeometries()
{
    QTreeView::updateGeometries();
    shift();
}

int NodeTree::rowPitch() const
{
    return model() != nullptr ? QTreeView::visualRect(model()->index(0, 0)).height() : 0;
}

int NodeTree::mostPinnedRows() const
{
    const int pitch = rowPitch();
    return pitch > 0 ? viewport()->height() / pitch / 3 : 0;
}

int NodeTree::pinnedHeight() const
{
    return static_cast<int>(pinnedRows().size()) * rowPitch();
}

void NodeTree::shift()
{
    m_pinned.reset();
    viewport()->update(); // Scrolling moves pixels, and would take the pinned rows along.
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
