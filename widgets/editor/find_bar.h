#pragma once

#include "widgets/editor/code_editor.h"
#include "widgets/style/pane.h"

class QLineEdit;

namespace espalier::widgets {

/// Finds and replaces plain text in an editor. It is hidden until opened, and Escape closes it.
class FindBar : public Bar {
    Q_OBJECT

public:
    explicit FindBar(CodeEditor& editor, QWidget* parent = nullptr);

    void open();
    void findNext();
    void findPrevious();

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void search();
    void selectFrom(std::size_t offset);
    void showCount();
    void replaceOne();
    void dismiss();

    CodeEditor& m_editor;
    QLineEdit* m_wanted;
    QLineEdit* m_replacement;
    QAction* m_matchCase;
    QLabel* m_count;
    std::vector<Range> m_found;
};

} // namespace espalier::widgets
