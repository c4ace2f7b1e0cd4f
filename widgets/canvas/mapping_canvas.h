#pragma once

#include "widgets/canvas/link_drag.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"

class QLineEdit;

namespace espalier::widgets {

/// A tree under a bar with its title, its file and a field that filters it.
class TreePanel : public QWidget {
    Q_OBJECT

public:
    TreePanel(Side side, const QString& title, QWidget* parent = nullptr);

    [[nodiscard]] NodeTree& tree() const { return *m_tree; }
    [[nodiscard]] QLineEdit& filter() const { return *m_filter; }
    [[nodiscard]] Placeholder& placeholder() const { return *m_placeholder; }
    void setCaption(const QString& caption);
    /// A line under the tree. An empty one takes no room.
    void setFootnote(const QString& footnote);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    NodeTree* m_tree;
    QLineEdit* m_filter;
    QLabel* m_caption;
    QLabel* m_footnote;
    Placeholder* m_placeholder = nullptr;
};

/// Two trees with lines between them. It reports the user's gestures, and changes nothing by itself.
class MappingCanvas : public QWidget {
    Q_OBJECT

public:
    explicit MappingCanvas(QWidget* parent = nullptr);

    void setLinks(std::vector<Link> links);

    [[nodiscard]] TreePanel& panel(Side side) const { return side == Side::Source ? *m_source : *m_target; }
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

    TreePanel* m_source;
    TreePanel* m_target;
    Bar* m_middleBar;
    Gutter* m_gutter;
    LinkDrag* m_drag = nullptr;
};

} // namespace espalier::widgets
