#pragma once

#include "gui/project/preview.h"
#include "widgets/style/notices.h"
#include "widgets/style/pane.h"

class QTreeWidget;

namespace espalier::gui {

/// Lists what the last check and the last run found. Each row leads to its place.
class ProblemsPane : public widgets::Pane {
    Q_OBJECT

public:
    ProblemsPane(OpenProject& project, Preview& preview);

private:
    void rebuild();
    void visit(const QModelIndex& index);
    void offerFix();
    [[nodiscard]] const Diagnostic* fixable() const;

    OpenProject& m_project;
    Preview& m_preview;
    QTreeWidget* m_list;
    widgets::Placeholder* m_placeholder;
    QAction* m_fix;
    QWidget* m_fixButton;
    Diagnostics m_problems;
};

} // namespace espalier::gui
