#pragma once

#include "widgets/canvas/link.h"

#include <QTreeView>

namespace espalier::widgets {

/// A schema's tree, whose model may be endless. The ancestors of the top rows stay pinned above them.
class NodeTree : public QTreeView {
    Q_OBJECT

public:
    struct Chip {
        LinkId link = 0;
        std::size_t rule = 0;
        QString icon;
        QString text;
        bool isSelected = false;
    };
    /// What the links add to a row.
    struct Trim {
        std::optional<std::size_t> rule; ///< Of a line that ends here.
        std::vector<Chip> chips;
    };

    explicit NodeTree(Side side, QWidget* parent = nullptr);

    [[nodiscard]] Side side() const { return m_side; }
    void setTrims(QHash<QPersistentModelIndex, Trim> trims);

    /// The node itself, or the folded branch that hides it.
    [[nodiscard]] QModelIndex rowOf(const QModelIndex& node) const;
    [[nodiscard]] Anchor anchorOf(const QModelIndex& node) const;
    [[nodiscard]] std::optional<LinkId> chipAt(QPoint point) const;
    /// Unfolds the branch level by level, for as long as it has fewer than `rows` rows. See StaysFoldedRole.
    void unfold(const QModelIndex& branch, int rows = 500);
    /// Lays the rows out once, not after each branch.
    void expandEach(const QModelIndexList& branches);
    /// The ancestors that have been scrolled away and stand at the top, from the root down.
    [[nodiscard]] const QList<QPersistentModelIndex>& pinnedRows() const;

    // A pinned row is where it is seen.
    [[nodiscard]] QModelIndex indexAt(const QPoint& point) const override;
    [[nodiscard]] QRect visualRect(const QModelIndex& node) const override;
    void scrollTo(const QModelIndex& node, ScrollHint hint = EnsureVisible) override;

signals:
    /// Rows have moved, by scrolling or folding.
    void shifted();

protected:
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& node) const override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void updateGeometries() override;

private:
    [[nodiscard]] int rowPitch() const;
    [[nodiscard]] int mostPinnedRows() const;
    [[nodiscard]] int pinnedHeight() const;
    void shift();
    [[nodiscard]] std::vector<QRect> chipRects(const QModelIndex& node, const Trim& trim) const;

    Side m_side;
    QHash<QPersistentModelIndex, Trim> m_trims;
    mutable std::optional<QList<QPersistentModelIndex>> m_pinned; ///< Worked out anew after each shift.
};

} // namespace espalier::widgets
