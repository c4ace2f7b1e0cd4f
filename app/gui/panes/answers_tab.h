#pragma once

#include "gui/project/preview.h"
#include "widgets/style/notices.h"
#include "widgets/tables/rows_view.h"

class QComboBox;

namespace espalier::gui {

/// The certain answers to one of the project's queries. It asks for them only while it is shown.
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

    OpenProject& m_project;
    Preview& m_preview;
    QComboBox* m_queries;
    QLabel* m_count;
    widgets::Banner* m_caveat;
    widgets::RowsView* m_grid;
    widgets::Placeholder* m_placeholder;
    Job m_job;
};

} // namespace espalier::gui
