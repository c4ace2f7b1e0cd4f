#pragma once

#include "gui/modes/mode.h"
#include "gui/project/disk_watch.h"
#include "gui/project/preview.h"
#include "gui/project/recovery.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"

class QMenuBar;

namespace espalier::gui {

class RunStatus;
class SolutionPane;

/// Where a workspace puts its commands. They leave the menus again when it goes.
struct Menus {
    QMenuBar* bar = nullptr;
    QMenu* file = nullptr;
    QAction* endOfFileCommands = nullptr;
    QMenu* edit = nullptr;
    QMenu* view = nullptr;
    QMenu* help = nullptr;
};

/// All that the window shows of one project: the modes, and the panes around them.
class Workspace : public QWidget {
    Q_OBJECT

public:
    Workspace(OpenProject& project, const Menus& menus);
    ~Workspace() override;

    /// That of the mode that is shown.
    [[nodiscard]] QString manualTopic() const;

signals:
    void saveAsWanted();

private:
    void addMode(Mode* mode);
    void showMode();
    void reveal(const Span& place);
    void explainRefusal(const std::vector<Finding>& findings);
    void addCommands();
    void addRunCommands(RunStatus& status);
    QAction* addPaneSwitch(const QString& label, const QString& name, QWidget* pane);
    void addClipboardCommands();
    void focusNextPane(int direction);
    void guardAgainstLoss();

    OpenProject& m_project;
    Menus m_menus;
    Preview m_preview;
    Recovery m_recovery;
    DiskWatch m_diskWatch;

    widgets::Banner* m_banner;
    widgets::Banner* m_refusal; ///< Of an export. It goes with the next edit.
    widgets::Pane* m_modePane;
    QWidget* m_outline;
    SolutionPane* m_solution;
    QWidget* m_problems;
    QAction* m_solutionSwitch = nullptr;
    std::vector<std::pair<Mode*, QMenu*>> m_modes;
};

} // namespace espalier::gui
