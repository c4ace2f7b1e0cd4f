#pragma once

#include "gui/project/preview.h"
#include "widgets/style/pane.h"

class QTreeWidget;

namespace espalier::gui {

/// Lists what the last check and the last run found. Each row leads to its place. With none, it is one line.
class ProblemsPane : public widgets::Pane {
    Q_OBJECT

public:
    ProblemsPane(OpenProject& project, Preview& preview);

private:
    void rebuild();
    void visit(const QModelIndex& index);
    void offerFix();
    /// The first, if none is selected.
    [[nodiscard]] std::size_t currentRow() const;
    [[nodiscard]] const Diagnostic* fixable() const;
    [[nodiscard]] bool isBrokenLine() const;
    /// The `instead of` statement that would mend the current problem.
    [[nodiscard]] std::optional<std::string> offeredLine() const;

    OpenProject& m_project;
    Preview& m_preview;
    QTreeWidget* m_list;
    QAction* m_fix;
    QWidget* m_fixButton;
    QAction* m_goTo;
    QAction* m_allow;
    std::array<QWidget*, 2> m_findingButtons;
    QAction* m_disconnect;
    QWidget* m_disconnectButton;
    Diagnostics m_problems;
    std::vector<Finding> m_findings; ///< Of the first rows.
};

} // namespace espalier::gui
