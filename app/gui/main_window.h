#pragma once

#include "gui/workspace.h"

#include <QMainWindow>

class QStackedWidget;

namespace espalier::gui {

class WelcomeView;

/// Shows the welcome view or one project's workspace, and has the commands that lead from one to the other.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow();

    void openProject(const QString& path);
    void openExample(const QString& name);
    /// Null while the welcome view is shown.
    [[nodiscard]] OpenProject* project() const { return m_project.get(); }

protected:
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void makeFileMenu();
    void makeViewMenu();
    void makeHelpMenu();

    void newProject(const QStringList& files);
    void chooseProject();
    void showProject(std::unique_ptr<OpenProject> project);
    void showTitle();
    bool save();
    bool saveAs();
    /// Asks what is to become of unsaved work. False if the user would rather stay.
    bool mayLeaveProject();
    /// Shows why, and gives false, if the action throws a Failure.
    bool attempt(const std::function<void()>& action);

    widgets::Banner* m_trouble;
    QStackedWidget* m_pages;
    WelcomeView* m_welcome;
    Menus m_menus;
    QList<QAction*> m_projectActions;
    std::unique_ptr<OpenProject> m_project;
    std::unique_ptr<Workspace> m_workspace; ///< After the project, so that it goes first.
};

} // namespace espalier::gui
