#pragma once

#include "widgets/canvas/link.h"

#include <QTreeView>

namespace espalier::widgets {

/// One of the canvas's two trees. Its model may be endless.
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
    /// Unfolds the branch level by level, but no recursion, for as long as it has fewer than `rows` rows.
    void unfold(const QModelIndex& branch, int rows = 500);

signals:
    /// Rows have moved, by scrolling or folding.
    void shifted();

protected:
    void drawRow(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& node) const override;
    void keyPressEvent(QKeyEvent* event) override;
    void scrollContentsBy(int dx, int dy) override;
    void updateGeometries() override;

private:
    [[nodiscard]] std::vector<QRect> chipRects(const QModelIndex& node, const Trim& trim) const;

    Side m_side;
    QHash<QPersistentModelIndex, Trim> m_trims;
};

} // namespace espalier::widgets
