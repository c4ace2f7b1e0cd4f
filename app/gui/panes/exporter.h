#pragma once

#include "gui/desktop/file_dialogs.h"
#include "gui/panes/answers_tab.h"

#include <QMenu>

namespace espalier::gui {

class WorkIndicator;

/// The Export menu. Each export is a run of its own, of the present text on the whole document, as the command line
/// would make it. Edits do not disturb it, and it replaces a file only when complete.
class Exporter : public QMenu {
    Q_OBJECT

public:
    Exporter(OpenProject& project, Preview& preview, const AnswersTab& answers, QWidget* parent);

    /// For the status bar, which is to own it.
    [[nodiscard]] WorkIndicator* indicator() const { return m_indicator; }
    /// Runs on the server of the run settings, if there is one, and only reports the outcome.
    void runOnServer();

signals:
    void failed(const QString& message);

private:
    using Producer = std::function<void(const Project&, Sink&, const RunOptions&, const Monitor&)>;

    void enableCommands();
    [[nodiscard]] bool isRefused(bool isOfAnswers) const;
    void exportStylesheet();
    void exportSolution();
    void exportAnswers();
    void exportReport();
    void exportSpecification();
    void write(const QString& title, FileDialogs::Kind kind, const QString& ending, const Producer& produce);
    /// For a file whose name chooses its format.
    void writeByName(const QString& title, FileDialogs::Kind kind, const QString& ending,
                     const std::function<Producer(const QString& path)>& producerFor);
    /// `work` gives the sentence that reports its success, and `failure` is one with a %1 for the reason.
    void launch(const QString& subject, const QString& failure, std::function<QString(const Monitor&)> work);

    OpenProject& m_project;
    Preview& m_preview;
    const AnswersTab& m_answers;
    WorkIndicator* m_indicator;
    QAction* m_solutionCommand;
    QAction* m_answersCommand;
    QAction* m_xqueryCommand;
    QAction* m_xsltCommand;
    QAction* m_sqlCommand;
    QAction* m_reportCommand = nullptr;
    QAction* m_specificationCommand = nullptr;
    // Closing the project waits for a write, as the worker goes before the jobs.
    std::deque<Job> m_jobs;
    Worker m_worker;
};

} // namespace espalier::gui
