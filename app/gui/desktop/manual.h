#pragma once

#include <QDialog>

class QLineEdit;
class QListWidget;

namespace espalier::widgets {
class MarkdownView;
}

namespace espalier::gui {

/// The pages of docs/, which are built into the program, in a window beside the workbench.
class Manual : public QDialog {
    Q_OBJECT

public:
    explicit Manual(QWidget* parent);

    /// Opens the window at a page such as "language", or at a section such as "workbench#preview".
    void showTopic(const QString& topic);

private:
    void listPages();
    void markCurrentPage();
    void findNext();

    QLineEdit* m_words;
    QListWidget* m_pages;
    widgets::MarkdownView* m_view;
};

} // namespace espalier::gui
