#pragma once

#include "gui/queries/paged_grid.h"
#include "project/translation.h"
#include "widgets/editor/code_view.h"
#include "widgets/style/pane.h"

#include <QSplitter>

#include <array>

class QTreeWidget;

namespace espalier::gui {

/// A query's translations side by side, and the steps of its last run.
class StagesPane : public QSplitter {
    Q_OBJECT

public:
    using PagesOfStep = std::function<Pages(std::size_t step)>;

    StagesPane();

    /// XQuery is hidden if there is none.
    void showTranslation(const SqlTranslation& translation);
    /// They are of the present result. Give none before that changes.
    void showSteps(std::vector<SqlStep> steps, PagesOfStep pages);
    void light(std::optional<std::size_t> part);

signals:
    void partPicked(std::optional<std::size_t> part);

private:
    struct Stage {
        widgets::Pane* pane = nullptr;
        widgets::CodeView* view = nullptr;
        std::vector<SqlTranslation::Mark> marks;
    };
    enum StageIndex : std::size_t { Joins, Sql, XQuery };

    void addStage(StageIndex index, const QString& title, const QString& toolTip, widgets::CodeView::Syntax syntax);
    void showRowsOfStep();

    std::array<Stage, 3> m_stages;
    QSplitter* m_stepsPage;
    QTreeWidget* m_stepList;
    PagedGrid* m_stepRows;
    std::vector<SqlStep> m_steps;
    PagesOfStep m_pagesOfStep;
};

/// The part of the narrowest mark that touches the offset.
std::optional<std::size_t> partAt(const std::vector<SqlTranslation::Mark>& marks, std::size_t offset);
/// Highlights the part's marks, and unless the view has the focus scrolls to the first.
void lightPart(widgets::CodeView& view, const std::vector<SqlTranslation::Mark>& marks,
               std::optional<std::size_t> part);

} // namespace espalier::gui
