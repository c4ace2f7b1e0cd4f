#pragma once

#include "gui/project/preview.h"
#include "widgets/editor/find_bar.h"

namespace espalier::gui {

/// The project's text in an editor, kept in step with the OpenProject both ways.
class TextTab : public QWidget {
    Q_OBJECT

public:
    TextTab(OpenProject& project, Preview& preview);

    void fillMenu(QMenu& menu);
    /// An action that lasts as long as the tab.
    QAction* addCommand(const QString& label, const QKeySequence& keys, const std::function<void()>& command);

    void find() { m_findBar->open(); }
    void reveal(const Span& place);
    /// Marks places of the project's picture, if that is still of the present text.
    void highlight(const std::vector<language::Range>& places);

protected:
    /// Takes F1 from the manual while the caret is on the name of a function.
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// The offset of the called name that the caret is in or after.
    [[nodiscard]] std::optional<std::size_t> callAtCaret() const;
    [[nodiscard]] widgets::CodeEditor::Proposals proposalsAt(std::size_t offset) const;
    [[nodiscard]] QString descriptionAt(std::size_t offset) const;
    [[nodiscard]] bool isPictureCurrent() const;
    void showProblems();
    void selectRuleAtCaret();
    void scrollToRule();

    OpenProject& m_project;
    Preview& m_preview;
    widgets::CodeEditor* m_editor;
    widgets::FindBar* m_findBar;
    bool m_isTyping = false;
};

} // namespace espalier::gui
