#pragma once

#include "base/diagnostic.h"

#include <QWidget>

class QMenu;

namespace espalier::gui {

/// One way to look at the open project, shown as a tab in the middle of the window. A mode is made for one OpenProject
/// and does not outlive it. It draws OpenProject::picture() after each OpenProject::checked(), and pushes its edits on
/// the project's undo stack. To add one, name it in Workspace's constructor.
class Mode : public QWidget {
    Q_OBJECT

public:
    using QWidget::QWidget;

    /// With an & before the letter that opens its menu.
    [[nodiscard]] virtual QString title() const = 0;
    /// Adds its commands to a menu that has its title, and is in the menu bar while the mode is shown.
    virtual void fillMenu(QMenu& menu) = 0;
    /// What F1 opens while it is shown: a page of docs/ without ".md", and perhaps a section, as in
    /// "workbench#preview".
    [[nodiscard]] virtual QString manualTopic() const { return "workbench"; }
    /// Whether the solution stands beside it. A mode that needs the room says no.
    [[nodiscard]] virtual bool showsSolution() const { return true; }
    /// Shows a place in the project, a schema or a document, if it can. The mode that is shown is asked first.
    virtual bool reveal(const Span& /*place*/) { return false; }

signals:
    /// Asks to become the mode that is shown.
    void wanted();
};

} // namespace espalier::gui
