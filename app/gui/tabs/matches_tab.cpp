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
    connect(m_funnel, &widgets::FunnelView::stepSelected, this, &MatchesTab::showRows);
    connect(m_funnel, &widgets::FunnelView::stepActivated, &project.navigator(), &Navigator::placeWanted);
}

void MatchesTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void MatchesTab::refresh()
{
    m_overview = {};
    m_isCurrent = false;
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
            return Overview{session.survivors(rule, monitor), session.firingCount(rule, monitor)};
        },
        [this](Result<Overview> result) { adopt(std::move(result)); });
}

void MatchesTab::adopt(Result<Overview> result)
{
    if (!result.value) {
        m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
        return;
    }
    m_firings = result.value->firings;
    m_isCurrent = true;
    m_funnel->setSteps(std::move(result.value->steps));
    m_placeholder->showContent();
    showRows();
}

void MatchesTab::showRows()
{
    if (!m_isCurrent)
        return;
    const Survivors* fatal = m_funnel->fatalStep();
    const Survivors* loop = m_funnel->selectedLoop();
    const std::size_t total = loop != nullptr ? loop->count : m_firings;
    if (total == 0 && fatal != nullptr)
        m_gridPlaceholder->showHint(
            tr("Nothing matches. The last matches are lost at\n%1\n\nDouble-click a step to see it in the text.")
                .arg(widgets::oneLine(fatal->step)));
    else if (total == 0)
        m_gridPlaceholder->showHint(tr("Nothing in the sample gets here."));
    else
        m_gridPlaceholder->showContent();
    m_pages.clear();
    m_pages[0] = m_preview.ask(pageReader(0), [this, total](Result<Rows> result) {
        m_pages.erase(0);
        if (result.value)
            m_grid->rows().start(std::move(*result.value), total);
        else
            m_gridPlaceholder->showHint(widgets::translated(result.diagnostics.front()));
    });
}

std::function<Rows(Session&, const Monitor&)> MatchesTab::pageReader(std::size_t firstRow) const
{
    const Survivors* selected = m_funnel->selectedLoop();
    return [firstRow, rule = m_project.navigator().rule(),
            loop = selected != nullptr ? selected->loop : std::nullopt](Session& session, const Monitor& monitor) {
        return session.rounds(rule, loop, firstRow, RowsModel::pageSize, monitor);
    };
}

void MatchesTab::fetchPage(std::size_t firstRow)
{
    // While the first page is on its way, the grid has other rows.
    if (!m_isCurrent || m_pages.contains(0) || m_pages.contains(firstRow))
        return;
    // A view shows at most two pages, so any that is further off has been scrolled past.
    std::erase_if(m_pages, [firstRow](const auto& page) {
        return std::max(page.first, firstRow) - std::min(page.first, firstRow) > RowsModel::pageSize;
    });
    m_pages[firstRow] = m_preview.ask(pageReader(firstRow), [this, firstRow](Result<Rows> result) {
        m_pages.erase(firstRow);
        m_grid->rows().addPage(firstRow, std::move(result.value).value_or(Rows()));
    });
}

} // namespace espalier::gui
