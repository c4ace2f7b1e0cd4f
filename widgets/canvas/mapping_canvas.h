#pragma once

#include "widgets/canvas/link_drag.h"
#include "widgets/canvas/tree_panel.h"

namespace espalier::widgets {

/// Two trees with lines between them. It reports the user's gestures, and changes nothing by itself.
class MappingCanvas : public QWidget {
    Q_OBJECT

public:
    explicit MappingCanvas(QWidget* parent = nullptr);

    void setLinks(std::vector<Link> links);

    [[nodiscard]] SidePanel& panel(Side side) const { return side == Side::Source ? *m_source : *m_target; }
    [[nodiscard]] Gutter& gutter() const { return *m_gutter; }
    [[nodiscard]] LinkDrag& drag() const { return *m_drag; }
    /// Above the gutter.
    [[nodiscard]] Bar& middleBar() const { return *m_middleBar; }

signals:
    void nodeMenuWanted(const espalier::widgets::End& node, QPoint globalPosition);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool handleMouse(NodeTree& tree, const QEvent& event);
    void openMenu(NodeTree& tree, const QContextMenuEvent& event);

    SidePanel* m_source;
    SidePanel* m_target;
    Bar* m_middleBar;
    Gutter* m_gutter;
    LinkDrag* m_drag = nullptr;
};

} // namespace espalier::widgets
