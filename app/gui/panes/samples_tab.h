#pragma once

#include "gui/project/review.h"
#include "widgets/style/notices.h"

class QTreeWidget;

namespace espalier::gui {

/// The project's samples and tests, each with its verdict. A click makes one the document that the window shows.
class SamplesTab : public QWidget {
    Q_OBJECT

public:
    SamplesTab(OpenProject& project, Preview& preview);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void addCommands();
    void rebuild();
    void enableCommands();
    /// Null if none is selected.
    [[nodiscard]] const Review::Sample* current() const;
    [[nodiscard]] static QString verdictOf(const Review::Sample& sample);

    void visit();
    void add(const QStringList& files);
    void keep(const std::vector<std::filesystem::path>& inputs);
    void compare();

    OpenProject& m_project;
    Preview& m_preview;
    Review& m_review;
    QTreeWidget* m_list;
    widgets::Placeholder* m_placeholder;
    QAction* m_keep;
    QAction* m_keepAll;
    QAction* m_compare;
    QAction* m_runAll;
    QAction* m_add;
    QAction* m_remove;
    QWidget* m_keepButton = nullptr;
    QWidget* m_compareButton = nullptr;
    QWidget* m_runButton = nullptr;
    Worker m_worker;
    Job m_keeping;
};

} // namespace espalier::gui
