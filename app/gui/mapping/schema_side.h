#pragma once

#include "gui/mapping/schema_browser.h"
#include "gui/project/open_project.h"
#include "widgets/canvas/mapping_canvas.h"

namespace espalier::gui {

/// One of the canvas's trees: a schema with what the rules say of its nodes, and the filters that go by that.
class SchemaSide : public SchemaBrowser {
    Q_OBJECT

public:
    SchemaSide(OpenProject& project, authoring::Side side, widgets::SidePanel& panel);

    /// Follows a new picture of the project.
    void showProject(const CheckedProject& project, const std::vector<authoring::Connection>& connections);
    /// Asks which of the schema's elements is the root.
    void chooseRoot();
    /// Those on the tree's bar.
    [[nodiscard]] QList<QAction*> commands() const { return {m_onlyPressing, m_onlyConnected, m_foldAll}; }

    [[nodiscard]] widgets::End endAt(const authoring::NodePath& path) const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QAction* addFilter(const QString& label, const QString& shortLabel, const QString& toolTip);
    void survey(const CheckedProject& project);
    void showUnread();
    void filter();
    void showAbsence(const CheckedProject& project);
    [[nodiscard]] QString fileIn(const CheckedProject& project) const;

    OpenProject& m_project;
    authoring::Side m_side;
    widgets::SidePanel& m_panel;
    QAction* m_onlyPressing = nullptr; ///< The source's nodes in the sample, or the target's unfed ones.
    QAction* m_onlyConnected = nullptr;
    QAction* m_foldAll;
    std::vector<authoring::Connection> m_connections;
    Paths m_connected;
    Paths m_unfed;

    Worker m_worker;
    Job m_survey;
    Job m_listingRoots;
};

} // namespace espalier::gui
