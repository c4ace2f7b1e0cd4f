#pragma once

#include "gui/project/preview.h"
#include "widgets/style/notices.h"
#include "widgets/tables/funnel_view.h"
#include "widgets/tables/rows_view.h"

namespace espalier::gui {

/// The selected rule's firings or the rounds of one of its loops, beside the count that survives each of its steps.
/// It asks only while it is shown.
class MatchesTab : public QWidget {
    Q_OBJECT

public:
    MatchesTab(OpenProject& project, Preview& preview);

protected:
    void showEvent(QShowEvent* event) override;

private:
    struct Overview {
        std::vector<Survivors> steps;
        std::size_t firings = 0;
    };

    void refresh();
    void adopt(Result<Overview> result);
    void showRows();
    [[nodiscard]] std::function<Rows(Session&, const Monitor&)> pageReader(std::size_t firstRow) const;
    void fetchPage(std::size_t firstRow);

    OpenProject& m_project;
    Preview& m_preview;
    widgets::FunnelView* m_funnel;
    widgets::RowsView* m_grid;
    widgets::Placeholder* m_gridPlaceholder;
    widgets::Placeholder* m_placeholder = nullptr;
    std::size_t m_firings = 0;
    bool m_isCurrent = false; ///< Whether the steps are those of the last run.
    Job m_overview;
    std::map<std::size_t, Job> m_pages; ///< Those on their way, by their first row.
};

} // namespace espalier::gui
