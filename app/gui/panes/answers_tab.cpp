#include "gui/panes/answers_tab.h"

#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QComboBox>

namespace espalier::gui {

AnswersTab::AnswersTab(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_queries(new QComboBox), m_count(new widgets::InkLabel),
      m_caveat(new widgets::Banner), m_grid(new widgets::RowsView), m_tree(new widgets::SolutionTree),
      m_views(new QStackedWidget), m_placeholder(new widgets::Placeholder(m_views))
{
    m_queries->setAccessibleName(tr("Query"));
    m_queries->setSizeAdjustPolicy(QComboBox::AdjustToContents);
    m_queries->setMaximumWidth(180);
    m_grid->setAccessibleName(tr("Certain answers"));
    m_tree->setAccessibleName(tr("Built tree"));
    m_views->addWidget(m_grid);
    m_views->addWidget(m_tree);
    auto* bar = new widgets::Bar;
    bar->add(m_queries);
    bar->add(m_count, 1);
    widgets::stack(this, {bar, m_caveat, m_placeholder});
    setFocusProxy(m_queries);

    connect(m_queries, &QComboBox::activated, this, &AnswersTab::refresh);
    connect(&project, &OpenProject::checked, this, &AnswersTab::listQueries);
    connect(&preview, &Preview::changed, this, &AnswersTab::refresh);
}

std::string AnswersTab::query() const
{
    return m_queries->currentText().toStdString();
}

void AnswersTab::setQuery(const std::string& name)
{
    m_queries->setCurrentText(widgets::toQt(name));
    refresh();
}

void AnswersTab::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void AnswersTab::listQueries()
{
    const QString chosen = m_queries->currentText();
    m_queries->clear();
    for (const std::string& name : m_project.picture()->queryNames())
        m_queries->addItem(widgets::toQt(name));
    m_queries->setCurrentText(chosen);
    m_queries->setEnabled(m_queries->count() > 0);
}

void AnswersTab::refresh()
{
    if (!isVisible())
        return;
    const bool canAsk = m_preview.state() == Preview::State::Solved && !query().empty();
    if (canAsk && m_project.lastCheck()->buildsTree(query())) {
        m_job = m_preview.ask(
            [query = query()](Session& session, const Monitor& monitor) {
                return shareBulky(session.answerTree(query, monitor));
            },
            [this](const Result<std::shared_ptr<const Solution>>& result) { adopt(result); });
    } else if (canAsk) {
        m_job = m_preview.ask(
            [query = query()](Session& session, const Monitor& monitor) { return session.answer(query, monitor); },
            [this](Result<Rows> result) { adopt(std::move(result)); });
    } else if (query().empty() || m_preview.state() != Preview::State::Running) {
        m_count->clear();
        m_caveat->hide();
        m_placeholder->showHint(query().empty() ? tr("Ask the solution a question by adding a query to the text:\n\n"
                                                     "query names { select $n from //name = $n }")
                                                : tr("Answers need a solution."));
    }
}

void AnswersTab::adopt(Result<Rows> result)
{
    showCaveat(result.diagnostics);
    const std::size_t count = result.value ? result.value->rows.size() : 0;
    m_count->setText(result.value ? tr("%Ln certain answer(s)", nullptr, static_cast<int>(count)) : QString());
    if (count == 0) {
        m_placeholder->showHint(
            result.value ? tr("No row holds in every solution. A row with a null in it is not certain.") : QString());
        return;
    }
    m_grid->rows().start(std::move(*result.value), count);
    m_views->setCurrentWidget(m_grid);
    m_placeholder->showContent();
}

void AnswersTab::adopt(const Result<std::shared_ptr<const Solution>>& result)
{
    showCaveat(result.diagnostics);
    m_count->setText(result.value ? tr("A tree, with its nulls") : QString());
    m_tree->setSolution(result.value.value_or(nullptr));
    m_views->setCurrentWidget(m_tree);
    m_placeholder->showContent();
}

void AnswersTab::showCaveat(const Diagnostics& diagnostics)
{
    m_caveat->hide();
    if (!diagnostics.empty())
        m_caveat->present(diagnostics.front().severity, widgets::translated(diagnostics.front()));
}

} // namespace espalier::gui
