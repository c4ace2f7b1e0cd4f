#pragma once

#include "widgets/canvas/node_tree.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"
#include "widgets/style/search_field.h"

namespace espalier::widgets {

/// A tree under the field that searches it.
class TreePanel : public QWidget {
    Q_OBJECT

public:
    /// `name` is what a screen reader calls the tree.
    TreePanel(Side side, const QString& name, QWidget* parent = nullptr);

    [[nodiscard]] NodeTree& tree() const { return *m_tree; }
    [[nodiscard]] SearchField& search() const { return *m_search; }
    [[nodiscard]] Placeholder& placeholder() const { return *m_placeholder; }
    /// A line under the tree. An empty one takes no room.
    void setFootnote(const QString& footnote);

protected:
    void putScrollBarLeft();

private:
    NodeTree* m_tree;
    SearchField* m_search = nullptr;
    QLabel* m_footnote;
    QBoxLayout* m_row = nullptr;
    Placeholder* m_placeholder = nullptr;
};

/// One side of the canvas: the tree has a bar with its title, its file and its commands.
class SidePanel : public TreePanel {
    Q_OBJECT

public:
    SidePanel(Side side, const QString& title, QWidget* parent = nullptr);

    /// Widgets added to it stand at the far end.
    [[nodiscard]] Bar& bar() const { return *m_bar; }
    void setCaption(const QString& caption);

private:
    Bar* m_bar;
    QLabel* m_caption;
};

} // namespace espalier::widgets
