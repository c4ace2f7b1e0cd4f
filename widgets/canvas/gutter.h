#pragma once

#include "widgets/canvas/node_tree.h"
#include "widgets/canvas/wires.h"

namespace espalier::widgets {

/// The strip between the two trees. It holds the links, draws their wires, and lets the user select one.
class Gutter : public QWidget {
    Q_OBJECT

public:
    Gutter(NodeTree& source, NodeTree& target, QWidget* parent = nullptr);

    void setLinks(std::vector<Link> links);
    [[nodiscard]] const std::vector<Link>& links() const { return m_links; }
    /// The other rules' lines are drawn thinner.
    void setCurrentRule(std::optional<std::size_t> rule);
    /// Its lines stand out. An invalid node means none.
    void setPointedNode(const End& node);

    [[nodiscard]] std::optional<LinkId> selected() const { return m_selected; }
    /// Emits nothing.
    void setSelected(std::optional<LinkId> link);
    /// As the user does: selects the link and tells the world.
    void choose(std::optional<LinkId> link);
    /// Unfolds and scrolls the trees to its ends.
    void bringIntoView(LinkId link);

    [[nodiscard]] NodeTree& tree(Side side) const { return side == Side::Source ? m_source : m_target; }
    [[nodiscard]] std::vector<Wire> wires() const;
    /// Those whose target has a row of its own in sight.
    [[nodiscard]] std::vector<PlacedBox> boxes() const;
    /// The node whose row ends at this point, if it is close to an edge.
    [[nodiscard]] std::optional<End> portAt(QPoint point) const;

signals:
    void chosen();
    /// By Enter, a double click or a click on its box, or for a suggestion by a click on its plus.
    void activated(espalier::widgets::LinkId link);
    /// The tree should show this end, which it does not have now. The links must keep their numbers.
    void endWanted(const espalier::widgets::End& end);
    void removalWanted(espalier::widgets::LinkId link);
    void menuWanted(espalier::widgets::LinkId link, QPoint globalPosition);

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;

private:
    enum class Emphasis { Faded, Normal, Strong };

    /// What colours the wire: a fault or the current rule, if it has such a line, or else the rule of all its lines.
    [[nodiscard]] std::optional<std::size_t> ruleOf(const Wire& wire) const;
    [[nodiscard]] bool standsOut(LinkId link) const;
    [[nodiscard]] std::optional<LinkId> linkAt(QPoint point) const;
    void drawWire(QPainter& painter, const Wire& wire, Emphasis emphasis) const;
    void trimTrees();
    void step(int direction);

    NodeTree& m_source;
    NodeTree& m_target;
    std::vector<Link> m_links;
    std::optional<LinkId> m_selected;
    std::optional<LinkId> m_hovered;
    std::optional<std::size_t> m_currentRule;
    End m_pointed;
};

} // namespace espalier::widgets
