#pragma once

#include <QWidget>

class QBoxLayout;
class QLabel;
class QMenu;
class QStackedWidget;
class QToolButton;

namespace espalier::widgets {

/// A strip of controls with a hairline under it.
class Bar : public QWidget {
    Q_OBJECT

public:
    explicit Bar(QWidget* parent = nullptr);

    void add(QWidget* widget, int stretch = 0);
    QToolButton* addButton(QAction* action, Qt::ToolButtonStyle style = Qt::ToolButtonTextBesideIcon);
    QLabel* addTitle(const QString& title);
    void addStretch();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QBoxLayout* m_layout;
};

/// A part of the window: a bar with a title, tabs or both, over one page at a time.
class Pane : public QWidget {
    Q_OBJECT

public:
    explicit Pane(const QString& title = {}, QWidget* parent = nullptr);

    void setTitle(const QString& title);
    /// A pane's only page needs no label.
    void addPage(QWidget* page, const QString& label = {}, const QString& toolTip = {});
    /// An empty label takes the page's tab away.
    void setLabel(QWidget* page, const QString& label);
    /// Opens the pane, if it is collapsed.
    void showPage(QWidget* page);
    [[nodiscard]] QWidget* currentPage() const;
    /// Widgets added to it stand at the far end.
    [[nodiscard]] Bar& bar() const { return *m_bar; }

    /// Shrinks the pane to its bar, or gives it back the share of its splitter that it had. A click on a tab opens it.
    void setCollapsed(bool isCollapsed);
    [[nodiscard]] bool isCollapsed() const;

signals:
    void pageChanged();
    void collapsedChanged(bool isCollapsed);

private:
    class Tabs;

    Bar* m_bar;
    QLabel* m_title;
    Tabs* m_tabs;
    QStackedWidget* m_pages;
};

/// A menu that shows its items' tooltips, and deletes itself when it closes.
QMenu* makePopupMenu(QWidget* parent);

/// Stacks the widgets from top to bottom in `parent`, with nothing between or around them.
QBoxLayout* stack(QWidget* parent, std::initializer_list<QWidget*> widgets);

} // namespace espalier::widgets
