#include "gui/tabs/matches_tab.h"

#include "gui/desktop/settings.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QSplitter>

namespace espalier::gui {

using widgets::RowsModel;

MatchesTab::MatchesTab(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_funnel(new widgets::FunnelView), m_grid(new widgets::RowsView),
      m_gridPlaceholder(new widgets::Placeholder(m_grid))
{
    m_grid->setAccessibleName(tr("Matches"));
    auto* halves = new QSplitter;
    halves->addWidget(m_funnel);
    halves->addWidget(m_gridPlaceholder);
    halves->setFocusProxy(m_funnel);
    settings::keepProportions(*halves, "matches", {3800, 6200});
    m_placeholder = new widgets::Placeholder(halves);
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);

    connect(&preview, &Preview::changed, this, &MatchesTab::refresh);
    connect(&project.navigator(), &Navigator::ruleChanged, this, &MatchesTab::refresh);
    connect(&m_grid->rows(), &RowsModel::pageWanted, this, &MatchesTab::fetchPage);
    connect(m_funnel, &widgets::FunnelView::stepActivated, &project.navigator(), &Navigator::placeWanted);
}

void MatchesTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void MatchesTab::refresh()
{
    m_overview = {};
    m_pages.clear();
    if (!isVisible() || m_preview.state() == Preview::State::Running)
        return;
    const std::string rule = m_project.navigator().rule();
    if (!m_preview.hasMatches() || rule.empty()) {
        m_placeholder->showHint(m_preview.hasMatches() ? tr("Select a rule or one of its lines to see what it matches.")
                                                       : tr("Matches appear once the project runs on a sample."));
        return;
    }
    m_overview = m_preview.ask(
        [rule](Session& session, const Monitor& monitor) {
            return Overview{session.survivors(rule, monitor), session.matches(rule, 0, RowsModel::pageSize, monitor),
                            session.firingCount(rule, monitor)};
        },
        [this](Result<Overview> result) { adopt(std::move(result)); });
}

void MatchesTab::adopt(Result<Overview> result)
{
    if (!result.value) {
        m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
        return;
    }
    Overview& overview = *result.value;
    const auto fatal = std::ranges::find(overview.steps, 0U, &Survivors::count);
    if (overview.total > 0 || fatal == overview.steps.end())
        m_gridPlaceholder->showContent();
    else
        m_gridPlaceholder->showHint(
            tr("Nothing matches. The last matches are lost at\n%1\n\nDouble-click a step to see it in the text.")
                .arg(widgets::oneLine(fatal->step)));
    m_funnel->setSteps(std::move(overview.steps));
    m_grid->rows().start(std::move(overview.firstPage), overview.total);
    m_placeholder->showContent();
}

void MatchesTab::fetchPage(std::size_t firstRow)
{
    if (!m_preview.hasMatches() || m_pages.contains(firstRow))
        return;
    // A view shows at most two pages, so any that is further off has been scrolled past.
    std::erase_if(m_pages, [firstRow](const auto& page) {
        return std::max(page.first, firstRow) - std::min(page.first, firstRow) > RowsModel::pageSize;
    });
    m_pages[firstRow] = m_preview.ask(
        [firstRow, rule = m_project.navigator().rule()](Session& session, const Monitor& monitor) {
            return session.matches(rule, firstRow, RowsModel::pageSize, monitor);
        },
        [this, firstRow](Result<Rows> result) {
            m_pages.erase(firstRow);
            m_grid->rows().addPage(firstRow, std::move(result.value).value_or(Rows()));
        });
}

} // namespace espalier::gui
