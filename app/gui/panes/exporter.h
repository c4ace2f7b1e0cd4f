#pragma once

#include "gui/file_dialogs.h"
#include "gui/panes/answers_tab.h"

#include <QMenu>

namespace espalier::gui {

/// The Export menu. What it writes is of the present text, and replaces a file only when complete.
class Exporter : public QMenu {
    Q_OBJECT

public:
    Exporter(OpenProject& project, Preview& preview, const AnswersTab& answers, QWidget* parent);

private:
    void enableCommands();
    void exportSolution();
    void exportAnswers();
    void exportXQuery();
    void exportSql();
    /// Empty if the user gives up, or names a file that the project reads.
    QString askForPath(const QString& title, FileDialogs::Kind kind, const QString& ending);
    void write(const QString& path, std::function<std::shared_ptr<const std::string>()> content);

    OpenProject& m_project;
    Preview& m_preview;
    const AnswersTab& m_answers;
    QAction* m_solutionCommand;
    QAction* m_answersCommand;
    QAction* m_xqueryCommand;
    QAction* m_sqlCommand;
    Job m_answering;
    // Edits do not stop a write, and closing the project waits for it, as the worker goes before the jobs.
    std::vector<Job> m_writes;
    Worker m_writer;
};

} // namespace espalier::gui
