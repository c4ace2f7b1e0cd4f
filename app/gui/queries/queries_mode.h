#pragma once

#include "gui/modes/mode.h"
#include "gui/queries/answering.h"

#include <set>

class QCheckBox;
class QComboBox;

namespace espalier::gui {

class ColumnTree;
class QueryEditor;
class TableauPage;

/// Asks the source or the solution a question, and shows each stage of its translation.
class QueriesMode : public Mode {
    Q_OBJECT

public:
    QueriesMode(OpenProject& project, Preview& preview);
    ~QueriesMode() override;

    [[nodiscard]] QString title() const override { return tr("&Queries"); }
    void fillMenu(QMenu& menu) override;
    [[nodiscard]] QString manualTopic() const override { return "queries"; }
    [[nodiscard]] bool showsSolution() const override { return false; }
    bool reveal(const Span& place) override;

protected:
    void showEvent(QShowEvent* event) override;

private:
    /// One of the project's queries.
    struct Stored {
        std::string name;
        bool isSql = false;
        SqlSubject subject = SqlSubject::Solution;
        widgets::Range whole;
        widgets::Range body;
    };

    void layOut();
    void wire();
    void restoreDrafts();
    [[nodiscard]] SqlSubject subject() const;
    [[nodiscard]] bool isSql() const { return !m_stored || m_stored->isSql; }

    void listQueries();
    /// An empty name is the draft.
    void choose(const std::string& name);
    void adoptSchema();
    void refresh();
    void showTranslation(const SqlTranslation& translation);
    void showProblemsOfPatterns();
    void light(std::optional<std::size_t> part);
    void enableCommands();

    void keepDraft();
    void exportResult();

    OpenProject& m_project;
    Preview& m_preview;
    SqlRunner m_runner;

    std::vector<Stored> m_all;
    std::optional<Stored> m_stored;
    std::string m_awaited; ///< A query to choose as soon as a check has found it.
    std::map<SqlSubject, std::string> m_drafts;
    std::set<SqlSubject> m_started; ///< The drafts that have been given a first query.
    SqlSubject m_draftSubject = SqlSubject::Source;
    SqlSubject m_shownSubject = SqlSubject::Source;
    std::vector<SqlTranslation::Mark> m_marks; ///< In the editor. Emptied by an edit.
    QTimer m_typingPause;

    QComboBox* m_queries;
    QComboBox* m_subjects;
    QCheckBox* m_showsDropped;
    QLabel* m_status;
    QAction* m_keep;
    QAction* m_stop;
    QAction* m_export;
    ColumnTree* m_tree;
    QueryEditor* m_editor;
    ResultPage* m_result;
    TableauPage* m_tableaux;
    StagesPane* m_stages;
    Answering m_answering;
};

} // namespace espalier::gui
