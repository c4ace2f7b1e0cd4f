#pragma once

#include "gui/project/preview.h"
#include "widgets/preview/solution_tree.h"
#include "widgets/style/notices.h"
#include "widgets/tables/rows_view.h"

class QComboBox;

namespace espalier::gui {

/// The certain answers to one of the project's queries, or the tree that it builds. It asks only while it is shown.
class AnswersTab : public QWidget {
    Q_OBJECT

public:
    AnswersTab(OpenProject& project, Preview& preview);

    /// Empty if the project has none.
    [[nodiscard]] std::string query() const;
    void setQuery(const std::string& name);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void listQueries();
    void refresh();
    void adopt(Result<Rows> result);
    void adopt(const Result<std::shared_ptr<const Solution>>& result);
    void showCaveat(const Diagnostics& diagnostics);

    OpenProject& m_project;
    Preview& m_preview;
    QComboBox* m_queries;
    QLabel* m_count;
    widgets::Banner* m_caveat;
    widgets::RowsView* m_grid;
    widgets::SolutionTree* m_tree;
    QStackedWidget* m_views;
    widgets::Placeholder* m_placeholder;
    Job m_job;
};

} // namespace espalier::gui
