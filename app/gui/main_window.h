#pragma once

#include "gui/workspace.h"

#include <QMainWindow>

class QStackedWidget;

namespace espalier::gui {

class Manual;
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

    void showManual(const QString& topic);
    void newProject(const QStringList& files);
    void chooseProject();
    void showProject(std::unique_ptr<OpenProject> project);
    void showTitle();
    bool save();
    bool saveAs();
    /// Asks what is to become of unsaved work. False if the user would rather stay.
    bool mayLeaveProject();
    /// If the action throws a Failure, shows why, with the ways out, and gives false.
    bool attempt(const std::function<void()>& action, std::vector<widgets::Offer> waysOut = {});

    widgets::Banner* m_trouble;
    QStackedWidget* m_pages;
    WelcomeView* m_welcome;
    Manual* m_manual = nullptr; ///< Made when first asked for.
    Menus m_menus;
    QList<QAction*> m_projectActions;
    std::unique_ptr<OpenProject> m_project;
    std::unique_ptr<Workspace> m_workspace; ///< After the project, so that it goes first.
};

} // namespace espalier::gui
