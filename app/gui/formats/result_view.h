#pragma once

#include "gui/project/worker.h"
#include "ir/bind/checked_project.h"
#include "project/session.h"

#include <QStackedWidget>

namespace espalier::widgets {
class Banner;
class PagedText;
} // namespace espalier::widgets

namespace espalier::gui {

class NodeGrid;

/// A solution as its own format has it: as a grid, or as JSON.
class ResultView : public QStackedWidget {
    Q_OBJECT

public:
    ResultView();

    /// What its tab is called. Empty for a target that it cannot show.
    [[nodiscard]] static QString titleFor(const CheckedProject& project);

    void setSolution(std::shared_ptr<const Solution> solution, const CheckedProject& project);
    void selectNode(std::size_t node);
    [[nodiscard]] NodeGrid& grid() const { return *m_grid; }

signals:
    void nodePicked(std::size_t node);

private:
    NodeGrid* m_grid;
    widgets::Banner* m_cut;
    widgets::PagedText* m_json;
    Worker m_worker;
    Job m_job;
};

} // namespace espalier::gui
