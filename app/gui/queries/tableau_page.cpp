#include "gui/queries/tableau_page.h"

#include "base/output.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QComboBox>
#include <QStackedWidget>

namespace espalier::gui {
namespace {

constexpr std::size_t firstTableauRows = 5'000;

} // namespace

TableauPage::TableauPage(OpenProject& project, Preview& preview)
    : m_runner(project, preview), m_tableaux(new QComboBox), m_endChoice(new QComboBox), m_notice(new widgets::Banner),
      m_grid(new PagedGrid(tr("Rows of the tableau"))),
      m_document(new widgets::PagedText(widgets::CodeView::Syntax::Xml)), m_views(new QStackedWidget),
      m_placeholder(new widgets::Placeholder(m_views))
{
    m_document->view().setAccessibleName(tr("Document rebuilt from HICT"));
    m_views->addWidget(m_grid);
    m_views->addWidget(m_document);
    m_tableaux->setAccessibleName(tr("Tableau"));
    m_endChoice->setAccessibleName(tr("Element"));
    auto* bar = new widgets::Bar;
    for (QComboBox* box : {m_tableaux, m_endChoice}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        bar->add(box, 1);
    }
    widgets::stack(this, {bar, m_notice, m_placeholder});
    setFocusProxy(m_tableaux);
    const auto restart = [this] {
        m_mostRows = firstTableauRows;
        refresh();
    };
    connect(m_tableaux, &QComboBox::activated, this, &TableauPage::listEnds);
    connect(m_tableaux, &QComboBox::activated, this, restart);
    connect(m_endChoice, &QComboBox::activated, this, restart);
}

TableauPage::~TableauPage()
{
    // The runner waits for its work, so that is stopped first.
    m_grid->freeze();
}

void TableauPage::setSchema(const SqlSchema* schema, SqlSubject subject)
{
    m_schema = schema;
    m_subject = subject;
    m_tableaux->clear();
    m_endChoice->clear();
    refresh();
}

void TableauPage::showEvent(QShowEvent* /*event*/)
{
    refresh();
}

void TableauPage::listTableaux()
{
    m_mostRows = firstTableauRows;
    m_references = m_schema->references();
    m_tableaux->addItem(QStringLiteral("HICT"));
    for (const SchemaRoute& reference : m_references)
        m_tableaux->addItem(tr("LICT from %1").arg(widgets::toQt(m_schema->path(reference))));
    m_tableaux->addItem(tr("Document rebuilt from HICT"));
    listEnds();
}

bool TableauPage::isOnDocument() const
{
    return m_tableaux->currentIndex() > std::ssize(m_references);
}

void TableauPage::listEnds()
{
    m_endChoice->setEnabled(!isOnDocument());
    const int link = isOnDocument() ? -1 : m_tableaux->currentIndex() - 1;
    m_ends = link < 0 ? m_schema->records() : m_schema->targetsOf(m_references[link]);
    m_endChoice->clear();
    for (const SchemaRoute& end : m_ends)
        m_endChoice->addItem((link < 0 ? tr("under %1") : tr("to %1")).arg(widgets::toQt(m_schema->path(end))));
}

void TableauPage::refresh()
{
    m_job = {};
    m_grid->freeze();
    if (!isVisible())
        return;
    m_notice->hide();
    if (m_schema != nullptr && m_tableaux->count() == 0)
        listTableaux();
    if (m_schema == nullptr || !m_runner.attach(m_subject) || !m_runner.hasDocument() || m_ends.empty()) {
        m_placeholder->showHint(m_ends.empty() && m_schema != nullptr
                                    ? tr("No element has an ID or a key for this reference.")
                                    : tr("There is no document to show."));
        return;
    }
    if (isOnDocument())
        showDocument();
    else
        showRows();
}

void TableauPage::showDocument()
{
    m_job = m_runner.ask(
        [](SqlSession& session, const Monitor& monitor) {
            StringSink sink;
            session.reconstruct(sink, monitor);
            return std::make_shared<const std::string>(sink.content());
        },
        [this](const Result<std::shared_ptr<const std::string>>& document) {
            if (!document.value) {
                m_placeholder->showHint(widgets::translated(document.diagnostics.front()));
                return;
            }
            m_notice->present(Severity::Note,
                              tr("HICT has the elements, attributes and values, but no comments, prefixes or layout."),
                              {});
            m_document->setText(*document.value);
            m_views->setCurrentWidget(m_document);
            m_placeholder->showContent();
        });
}

void TableauPage::showRows()
{
    std::vector<SchemaRoute> tableau{m_ends[m_endChoice->currentIndex()]};
    if (m_tableaux->currentIndex() > 0)
        tableau.insert(tableau.begin(), m_references[m_tableaux->currentIndex() - 1]);
    m_job = m_runner.ask(
        [tableau, most = m_mostRows](SqlSession& session, const Monitor& monitor) {
            return session.browse(tableau, most, monitor);
        },
        [this](const Result<std::size_t>& count) {
            if (!count.value || *count.value == 0) {
                m_placeholder->showHint(count.value ? tr("This tableau has no rows.")
                                                    : widgets::translated(count.diagnostics.front()));
                return;
            }
            if (*count.value == m_mostRows) {
                m_notice->present(Severity::Note, tr("These are its first %L1 rows.").arg(m_mostRows),
                                  {{tr("Show More"), [this] {
                                        m_mostRows *= 4;
                                        refresh();
                                    }}});
            }
            m_grid->start(*count.value, pagesOf(m_runner, &SqlSession::rows));
            m_views->setCurrentWidget(m_grid);
            m_placeholder->showContent();
        });
}

} // namespace espalier::gui
