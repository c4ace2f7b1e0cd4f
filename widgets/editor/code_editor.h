#pragma once

#include "base/diagnostic.h"
#include "widgets/editor/code_view.h"

#include <functional>

class QCompleter;
class QStandardItemModel;

namespace espalier::widgets {

class Composition;

/// An editor that keeps no history and knows no language: its owner does both.
class CodeEditor : public CodeView {
    Q_OBJECT

public:
    struct Proposal {
        QString text;
        QString detail;
        QIcon icon;
    };
    struct Proposals {
        Range replaced;
        std::vector<Proposal> items;
    };
    /// What the owner knows about the text at an offset.
    struct Advisor {
        std::function<Proposals(std::size_t)> complete;
        std::function<QString(std::size_t)> describe; ///< As rich text.
    };

    CodeEditor(Syntax syntax, Advisor advisor, QWidget* parent = nullptr);

    /// Follows a change that was made elsewhere. Emits no typed().
    void replaceRange(Range range, std::string_view text);
    /// Underlines them, and writes each line's first message under it. Their spans are of the present text.
    void setProblems(Diagnostics problems);

    void complete();
    /// Shows what hovering over the caret's place would.
    void describeAtCaret();
    void showDescription(std::size_t offset);
    /// Applies the quick fix that is nearest to the caret on its line.
    void fixAtCaret();

signals:
    void typed(espalier::language::Range range, const std::string& text);
    /// Asks for the same text in place of each range, as one step with this title.
    void replacementWanted(const QString& title, const std::vector<espalier::language::Range>& ranges,
                           const std::string& text);
    /// Lets the owner add to the context menu.
    void menuOpening(QMenu* menu);

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void inputMethodEvent(QInputMethodEvent* event) override;
    [[nodiscard]] QVariant inputMethodQuery(Qt::InputMethodQuery query) const override;
    void mousePressEvent(QMouseEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void contextMenuEvent(QContextMenuEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void reportModification(int position, int type, const char* text, int length);
    [[nodiscard]] Range lineOfCaret() const;
    [[nodiscard]] QString textIn(Range range) const;
    void placeComposition();
    void writeNotes();
    [[nodiscard]] const Diagnostic* fixableAtCaret() const;

    Advisor m_advisor;
    Diagnostics m_problems; ///< Emptied by an edit, which moves their places.
    bool m_isFollowing = false;
    QStandardItemModel* m_proposals;
    QCompleter* m_completer;
    Range m_completed;
    Composition* m_composition;
};

} // namespace espalier::widgets
