#pragma once

#include "gui/tables/table_store.h"
#include "widgets/graph/graph_view.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/notices.h"

class QTreeWidget;

namespace espalier::gui {

/// Walks from Edge++ to LILO's tables, one transformation at a time.
class StepsTab : public QWidget {
    Q_OBJECT

public:
    StepsTab(OpenProject& project, TableStore& store);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();
    void list();
    void showStep();
    [[nodiscard]] QString describe(std::size_t number) const;

    TableStore& m_store;
    std::optional<TableDesign> m_design;
    std::optional<LiloHistory> m_history;
    QTreeWidget* m_list;
    widgets::InkLabel* m_account;
    widgets::GraphView* m_diagram;
    widgets::PagedText* m_alpha;
    widgets::PagedText* m_beta;
    widgets::Placeholder* m_placeholder = nullptr;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
