#pragma once

#include "gui/tables/table_store.h"
#include "widgets/editor/code_view.h"
#include "widgets/style/notices.h"
#include "widgets/tables/rows_view.h"

namespace espalier::gui {

/// Runs the user's SQL on the stored copy.
class StatementsTab : public QWidget {
    Q_OBJECT

public:
    explicit StatementsTab(TableStore& store);

    [[nodiscard]] QAction* runCommand() const { return m_run; }

private:
    void propose();
    void run();
    void stop();
    void adopt(Result<StatementResult> result);

    TableStore& m_store;
    widgets::CodeView* m_editor;
    widgets::RowsView* m_grid;
    widgets::InkLabel* m_status;
    QAction* m_run;
    QAction* m_stop;
    std::string m_proposal; ///< Follows the selected table for as long as the user leaves it alone.
    Job m_job;
};

} // namespace espalier::gui
