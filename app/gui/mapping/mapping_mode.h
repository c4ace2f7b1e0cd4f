#pragma once

#include "gui/modes/mode.h"
#include "gui/project/preview.h"
#include "widgets/style/pane.h"

namespace espalier::gui {

class Board;
class DocumentTab;
class PatternTab;
class TextTab;

/// The canvas, above tabs with the project's text, the sample and what the selected rule becomes.
class MappingMode : public Mode {
    Q_OBJECT

public:
    MappingMode(OpenProject& project, Preview& preview, QMenu& editMenu);

    [[nodiscard]] QString title() const override { return tr("&Mapping"); }
    [[nodiscard]] QString manualTopic() const override { return "workbench#mapping"; }
    void fillMenu(QMenu& menu) override;
    bool reveal(const Span& place) override;

private:
    /// Adds it to the lower half, and gives it the next of Alt+1, Alt+2 and so on.
    void addTab(QWidget* tab, const QString& label, const QString& toolTip);
    /// Adds the command that collapses and opens the lower half, which starts collapsed.
    void addTabSwitch();
    void showTab(QWidget* tab);
    void showRuleName();

    OpenProject& m_project;
    Board* m_board;
    widgets::Pane* m_tabs;
    TextTab* m_text;
    PatternTab* m_pattern;
    DocumentTab* m_document;
    QAction* m_ruleName;
    QList<QAction*> m_tabCommands;
};

} // namespace espalier::gui
