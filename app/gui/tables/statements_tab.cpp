#include "gui/tables/statements_tab.h"

#include "relational/sql_printer.h"
#include "widgets/style/icons.h"
#include "widgets/style/pane.h"

#include <QSplitter>

namespace espalier::gui {
namespace {

constexpr std::size_t mostResultRows = 10'000;

} // namespace

StatementsTab::StatementsTab(TableStore& store)
    : m_store(store), m_editor(new widgets::CodeView(widgets::CodeView::Syntax::Sql)), m_grid(new widgets::RowsView),
      m_status(new widgets::InkLabel(tr("The statements run as one transaction, on a copy."))),
      m_run(new QAction(widgets::icon("run", widgets::theme::Ink::Success), tr("Run S&QL"), this)),
      m_stop(new QAction(widgets::icon("stop"), tr("Stop"), this))
{
    m_editor->setAccessibleName(tr("SQL statements"));
    m_editor->setReadOnly(false);
    m_editor->setWrapMode(QsciScintilla::WrapWord);
    m_grid->setAccessibleName(tr("Result of the statements"));
    m_grid->rows().setMissingText(tr("NULL"));
    m_run->setShortcut(Qt::CTRL | Qt::Key_Return);
    m_run->setShortcutContext(Qt::WidgetWithChildrenShortcut);
    m_run->setToolTip(tr("Run these statements (Ctrl+Enter)"));
    m_stop->setEnabled(false);
    addAction(m_run);
    auto* bar = new widgets::Bar;
    bar->addButton(m_run);
    bar->addButton(m_stop, Qt::ToolButtonIconOnly);
    bar->add(m_status, 1);
    auto* halves = new QSplitter(Qt::Vertical);
    halves->addWidget(m_editor);
    halves->addWidget(m_grid);
    halves->setSizes({1000, 2000});
    widgets::stack(this, {bar, halves})->setStretch(1, 1);
    setFocusProxy(m_editor);

    connect(&store, &TableStore::contentsChanged, this, &StatementsTab::propose);
    connect(&store, &TableStore::tableChanged, this, &StatementsTab::propose);
    connect(m_run, &QAction::triggered, this, &StatementsTab::run);
    connect(m_stop, &QAction::triggered, this, &StatementsTab::stop);
    // What is running is for another copy, and would hold up the worker.
    connect(&store, &TableStore::designChanged, m_stop, &QAction::trigger);
}

void StatementsTab::propose()
{
    m_run->setEnabled(m_store.current().contents != nullptr);
    if (m_editor->content() == m_proposal && !m_store.table().empty()) {
        m_proposal = "SELECT * FROM " + sql::identifier(m_store.table());
        m_editor->setContent(m_proposal);
    }
}

void StatementsTab::run()
{
    m_status->setText(tr("Running…"));
    m_stop->setEnabled(true);
    m_job = m_store.ask(
        [script = std::string(m_editor->content())](StoredCopy& copy, const Monitor& monitor) {
            return copy.execute(script, mostResultRows, monitor);
        },
        [this](Result<StatementResult> result) { adopt(std::move(result)); });
}

void StatementsTab::stop()
{
    m_job = {};
    m_stop->setEnabled(false);
    m_status->setText(tr("Stopped."));
    m_store.adoptChange(); // It may have committed just before.
}

void StatementsTab::adopt(Result<StatementResult> result)
{
    m_stop->setEnabled(false);
    if (!result.value) {
        m_status->setText(tr("Nothing was changed."));
        emit m_store.refused(result.diagnostics);
        return;
    }
    StatementResult& done = *result.value;
    const std::size_t shown = done.rows.rows.size();
    if (done.rows.columns.empty())
        m_status->setText(done.hasChanged ? tr("Committed.") : tr("No row was changed."));
    else
        m_status->setText(shown < done.total ? tr("The first %L1 of %L2 rows").arg(shown).arg(done.total)
                                             : tr("Rows: %L1").arg(shown));
    m_grid->rows().start(std::move(done.rows), shown);
    m_store.adoptChange();
}

} // namespace espalier::gui
