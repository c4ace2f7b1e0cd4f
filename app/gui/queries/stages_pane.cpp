#include "gui/queries/stages_pane.h"

#include "gui/desktop/settings.h"
#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

#include <QHeaderView>
#include <QTreeWidget>

namespace espalier::gui {

using widgets::CodeView;

std::optional<std::size_t> partAt(const std::vector<SqlTranslation::Mark>& marks, std::size_t offset)
{
    const SqlTranslation::Mark* best = nullptr;
    for (const SqlTranslation::Mark& mark : marks) {
        if (mark.offset <= offset && offset <= mark.offset + mark.length &&
            (best == nullptr || mark.length < best->length))
            best = &mark;
    }
    return best != nullptr ? std::optional(best->part) : std::nullopt;
}

void lightPart(CodeView& view, const std::vector<SqlTranslation::Mark>& marks, std::optional<std::size_t> part)
{
    std::vector<widgets::Range> ranges;
    for (const SqlTranslation::Mark& mark : marks) {
        if (mark.part == part)
            ranges.push_back({mark.offset, mark.offset + mark.length});
    }
    view.setMarks(CodeView::Mark::Found, ranges);
    if (!ranges.empty() && !view.hasFocus())
        view.centreOn(std::ranges::min(ranges, {}, &widgets::Range::begin).begin);
}

StagesPane::StagesPane()
    : m_stepsPage(new QSplitter(Qt::Vertical)), m_stepList(new QTreeWidget),
      m_stepRows(new PagedGrid(tr("Rows of the step")))
{
    addStage(Joins, tr("Joins"), tr("The conjunctive queries or views that relate the columns"),
             CodeView::Syntax::Project);
    addStage(Sql, tr("SQL"), tr("The statements that run"), CodeView::Syntax::Sql);
    addStage(XQuery, tr("XQuery"), tr("The same query for any XQuery 3.1 processor"), CodeView::Syntax::Project);
    settings::keepProportions(*this, "query-stages", {2600, 4000, 3400});

    m_stepList->setAccessibleName(tr("Steps"));
    m_stepList->setFrameShape(QFrame::NoFrame);
    m_stepList->setIndentation(12);
    m_stepList->setHeaderLabels({tr("Table"), tr("Rows"), tr("Time")});
    m_stepList->header()->setStretchLastSection(false);
    m_stepList->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    m_stepList->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    m_stepsPage->addWidget(m_stepList);
    m_stepsPage->addWidget(m_stepRows);
    settings::keepProportions(*m_stepsPage, "query-steps", {500, 500});
    m_stages[Sql].pane->addPage(m_stepsPage, tr("Steps"), tr("Each table with its rows, its time and SQLite's plan"));
    connect(m_stepList, &QTreeWidget::currentItemChanged, this, &StagesPane::showRowsOfStep);
}

void StagesPane::addStage(StageIndex index, const QString& title, const QString& toolTip, CodeView::Syntax syntax)
{
    Stage& stage = m_stages[index];
    stage = {new widgets::Pane(index == Sql ? QString() : title), new CodeView(syntax)};
    stage.view->setAccessibleName(title);
    stage.pane->addPage(stage.view, index == Sql ? title : QString(), toolTip);
    stage.pane->bar().setToolTip(toolTip);
    addWidget(stage.pane);
    connect(stage.view, &CodeView::cursorPositionChanged, this, [this, &stage] {
        if (stage.view->hasFocus())
            emit partPicked(partAt(stage.marks, stage.view->caret()));
    });
}

void StagesPane::showTranslation(const SqlTranslation& translation)
{
    for (const auto& [index, listing] : {std::pair(Joins, &translation.joins), std::pair(Sql, &translation.sql),
                                         std::pair(XQuery, &translation.xquery)}) {
        Stage& stage = m_stages[index];
        stage.marks = listing->marks;
        if (stage.view->content() != listing->text)
            stage.view->setContent(listing->text);
        stage.pane->setVisible(index != XQuery || !listing->text.empty());
    }
}

void StagesPane::showSteps(std::vector<SqlStep> steps, PagesOfStep pages)
{
    m_steps.clear();
    m_stepList->clear();
    m_steps = std::move(steps);
    m_pagesOfStep = std::move(pages);
    for (const SqlStep& step : m_steps) {
        auto* item = new QTreeWidgetItem(
            m_stepList, {widgets::toQt(step.table), locale().toString(qulonglong{step.rows}),
                         step.milliseconds > 0 ? tr("%L1 ms").arg(step.milliseconds, 0, 'f', 1) : QString()});
        item->setToolTip(0, widgets::asRichText(widgets::translated(step.purpose)));
        for (const int column : {1, 2})
            item->setTextAlignment(column, Qt::AlignRight | Qt::AlignVCenter);
        for (const std::string& line : step.plan) {
            auto* detail = new QTreeWidgetItem(item, {widgets::toQt(line)});
            detail->setToolTip(0, widgets::asRichText(detail->text(0)));
            detail->setFirstColumnSpanned(true);
        }
    }
    showRowsOfStep();
}

void StagesPane::showRowsOfStep()
{
    QTreeWidgetItem* item = m_stepList->currentItem();
    const auto step = static_cast<std::size_t>(
        m_stepList->indexOfTopLevelItem(item != nullptr && item->parent() != nullptr ? item->parent() : item));
    m_stepRows->setVisible(step < m_steps.size());
    if (step >= m_steps.size()) {
        m_stepRows->showRows({});
        return;
    }
    item->setExpanded(true);
    m_stepRows->start(m_steps[step].rows, m_pagesOfStep(step));
}

void StagesPane::light(std::optional<std::size_t> part)
{
    for (const Stage& stage : m_stages)
        lightPart(*stage.view, stage.marks, part);
}

} // namespace espalier::gui
