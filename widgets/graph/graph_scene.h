#pragma once

#include "diagram/layout.h"

#include <QGraphicsScene>
#include <QHash>

namespace espalier::widgets {

/// The items of a laid-out diagram, in the colours of the palette, and the geometry that a view asks about.
class GraphScene : public QGraphicsScene {
public:
    using QGraphicsScene::QGraphicsScene;

    static QFont fontOf(diagram::Type type, QFont base);

    void show(diagram::Layout layout);
    void highlight(const QString& id);

    [[nodiscard]] bool contains(const QString& id) const { return m_items.contains(id); }
    /// A row counts as a node.
    [[nodiscard]] bool isNode(const QString& id) const;
    /// A node's title, a row, or a small box around the middle of an edge.
    [[nodiscard]] QRectF boxOf(const QString& id) const;
    /// Empty for the background.
    [[nodiscard]] QString idAt(QPointF point) const;
    [[nodiscard]] QString firstNode() const;
    /// The nearest node in a direction, which is a unit vector along an axis. Empty if there is none.
    [[nodiscard]] QString neighbourOf(const QString& id, QPointF direction) const;
    /// The node's edges that can be selected, those that come in first.
    [[nodiscard]] QStringList edgesAt(const QString& node) const;

protected:
    void drawBackground(QPainter* painter, const QRectF& exposed) override;

private:
    diagram::Layout m_layout;
    QHash<QString, QGraphicsItem*> m_items;
};

} // namespace espalier::widgets
