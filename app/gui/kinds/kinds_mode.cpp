#include "gui/kinds/kinds_mode.h"

#include "gui/desktop/file_dialogs.h"
#include "gui/kinds/kind_facts.h"
#include "gui/kinds/stylesheet_page.h"
#include "gui/kinds/verdict_page.h"
#include "gui/modes/diagram_commands.h"
#include "project/explain.h"
#include "widgets/graph/graph_view.h"
#include "widgets/preview/paged_text.h"
#include "widgets/style/icons.h"
#include "widgets/style/notices.h"
#include "widgets/style/strings.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QDir>
#include <QMenu>
#include <QSplitter>

#include <span>

namespace espalier::gui {

using widgets::Placeholder;

namespace {

/// The details of these pictures are the engine's words. Values stand in quotes, so none can be taken for one.
diagram::Diagram withTranslatedDetails(diagram::Diagram picture)
{
    for (diagram::Node& node : picture.nodes) {
        node.detail = inUsersLanguage({node.detail});
        for (diagram::Row& row : node.rows)
            row.detail = inUsersLanguage({row.detail});
    }
    return picture;
}

} // namespace

KindsMode::KindsMode(OpenProject& project, Preview& preview)
    : m_project(project), m_preview(preview), m_path(new widgets::InkLabel({}, widgets::theme::Ink::Text)),
      m_solvers(new QComboBox), m_banner(new widgets::Banner), m_list(new KindList), m_picture(new widgets::GraphView),
      m_facts(new KindFacts), m_search(new widgets::GraphView),
      m_searchPage(new Placeholder(withPictureButtons(project, m_search))),
      m_query(new widgets::PagedText(widgets::CodeView::Syntax::Plain)), m_queryPage(new Placeholder(m_query)),
      m_pages(new widgets::Pane), m_views(new widgets::Pane), m_placeholder(new Placeholder(m_views)),
      m_export(new QAction(widgets::icon("export"), tr("Export X&Query…"), this))
{
    m_path->setWordWrap(true);
    m_path->setContentsMargins(10, 8, 10, 8);
    m_path->setAccessibleName(tr("Path taken"));
    m_picture->setAccessibleName(tr("Kind"));
    m_search->setAccessibleName(tr("Search"));
    m_query->view().setAccessibleName(tr("XQuery"));
    m_solvers->setAccessibleName(tr("Solver"));
    m_solvers->setToolTip(tr("The solver to look into. The solution beside it is always the automatic one."));
    for (const auto& [label, solver] : {std::pair(tr("Automatic"), Solver::Auto),
                                        {tr("Brute force"), Solver::BruteForce},
                                        {tr("Branching"), Solver::Branching},
                                        {tr("Kernel"), Solver::Kernel},
                                        {tr("Source kinds"), Solver::SourceKinds}})
        m_solvers->addItem(label, static_cast<int>(solver));

    auto* listPane = new widgets::Pane(tr("Solver"));
    listPane->bar().add(m_solvers);
    listPane->addPage(m_list);
    auto* kindPage = new QSplitter(Qt::Vertical);
    kindPage->addWidget(withPictureButtons(project, m_picture));
    kindPage->addWidget(m_facts);
    kindPage->setSizes({650, 350});
    m_pages->addPage(kindPage, tr("Kind"), tr("The fixed nodes, and the ports where each firing adds its own"));
    m_pages->addPage(m_searchPage, tr("Search"), tr("The branching tree, or the kernel"));
    m_pages->addPage(m_queryPage, tr("XQuery"), tr("A program that finds a solution without Espalier"));
    m_pages->addPage(new StylesheetPage(project), tr("XSLT"), tr("A stylesheet that does the run without Espalier"));
    m_pages->bar().addButton(m_export);
    auto* columns = new QSplitter(Qt::Horizontal);
    columns->addWidget(listPane);
    columns->addWidget(m_pages);
    columns->setSizes({330, 670});
    auto* theory = new QWidget;
    widgets::stack(theory, {m_path, m_banner, columns})->setStretch(2, 1);
    theory->setFocusProxy(m_list);
    m_theory = new Placeholder(theory);
    m_theory->showHint(tr("Looking for kinds…"));
    auto* verdict = new VerdictPage(project.navigator(), preview.review());
    m_views->addPage(verdict, tr("Verdict"), tr("Whether every valid source has a solution"));
    m_views->addPage(m_theory, tr("How It Is Solved"), tr("The kinds, and the work of the solver"));
    widgets::stack(this, {m_placeholder});
    setFocusProxy(m_placeholder);

    connect(m_views, &widgets::Pane::pageChanged, this, &KindsMode::trace);
    connect(&project.navigator(), &Navigator::verdictWanted, this, [this, verdict] {
        m_views->showPage(verdict);
        emit wanted();
    });
    connect(&project, &OpenProject::checked, this, &KindsMode::outdate);
    connect(m_solvers, &QComboBox::currentIndexChanged, this, &KindsMode::outdate);
    connect(m_pages, &widgets::Pane::pageChanged, this, &KindsMode::compile);
    connect(m_list, &QTreeWidget::currentItemChanged, this, &KindsMode::showSelection);
    connect(m_facts, &KindFacts::placeWanted, &project.navigator(), &Navigator::placeWanted);
    connect(m_export, &QAction::triggered, this, &KindsMode::exportQuery);
}

void KindsMode::fillMenu(QMenu& menu)
{
    menu.addAction(tr("&Verdict"), Qt::ALT | Qt::Key_1, &m_project.navigator(), &Navigator::verdictWanted);
    menu.addAction(tr("&How It Is Solved"), Qt::ALT | Qt::Key_2, this, [this] {
        m_views->showPage(m_theory);
        m_theory->setFocus();
    });
    menu.addSeparator();
    menu.addActions(pictureCommands(*m_picture));
    menu.addAction(m_export);
}

void KindsMode::showEvent(QShowEvent* /*event*/)
{
    trace();
}

Solver KindsMode::solver() const
{
    return static_cast<Solver>(m_solvers->currentData().toInt());
}

void KindsMode::outdate()
{
    m_isTraced = m_isCompiled = false;
    m_tracing = {};
    m_compiling = {};
    const CheckedProject& project = *m_project.lastCheck();
    m_export->setEnabled(!hasErrors(project.diagnostics()) && project.mapping().target);
    if (hasErrors(project.diagnostics()))
        m_placeholder->showHint(tr("Mend the errors under Problems first."));
    else if (project.ruleNames().empty())
        m_placeholder->showHint(tr("This tells whether every valid source has a solution. Make a rule under Mapping."));
    else
        m_placeholder->showContent();
    trace();
}

void KindsMode::trace()
{
    if (!m_theory->isVisible() || !m_project.isChecked() || std::exchange(m_isTraced, true))
        return;
    const Project project = wrap(*m_project.lastCheck());
    const RunOptions options{.reading = {.lenient = m_preview.isLenient()},
                             .solver = solver(),
                             .parameters = m_preview.options().parameters};
    m_tracing = m_worker.run(
        [project, options,
         mayRun = project.document() && m_preview.missingParameters().empty()](const Monitor& monitor) {
            return mayRun ? traceKinds(project, options, monitor) : explainKinds(project, options.solver, monitor);
        },
        [this](Result<KindsAccount> result) { adopt(std::move(result)); });
    compile();
}

void KindsMode::adopt(Result<KindsAccount> result)
{
    KindsAccount account = std::move(result.value).value_or(KindsAccount());
    m_path->setText(widgets::translated(account.path));
    const auto obstacle = std::ranges::find_if(
        result.diagnostics, [](const Diagnostic& each) { return each.severity != Severity::Warning; });
    if (obstacle == result.diagnostics.end())
        m_banner->hide();
    else
        m_banner->present(obstacle->severity, widgets::translated(*obstacle));
    m_theory->showContent();
    m_list->setAccount(std::move(account));
    showSelection();
}

void KindsMode::showSelection()
{
    const KindList::Selection selection = m_list->selection();
    m_facts->describe(selection);
    m_picture->setDiagram(withTranslatedDetails(selection.way    ? selection.way->picture
                                                : selection.kind ? selection.kind->picture
                                                                 : diagram::Diagram()));
    showSearch(selection.kind ? *selection.kind : KindAccount());
}

void KindsMode::showSearch(const KindAccount& kind)
{
    constexpr std::size_t mostRows = 60;
    diagram::Diagram search = kind.branches;
    for (const RuleAccount& rule : kind.rules) {
        diagram::Node kernel{.id = std::to_string(search.nodes.size()),
                             .title = rule.name,
                             .detail = tr("%1 of %n firing(s) stand for all", nullptr, static_cast<int>(rule.firings))
                                           .arg(rule.kernel.size())
                                           .toStdString()};
        for (const std::string& tuple : std::span(rule.kernel).first(std::min(mostRows, rule.kernel.size())))
            kernel.rows.push_back({tuple});
        if (!kernel.rows.empty())
            search.nodes.push_back(std::move(kernel));
    }
    const auto offer = [this](const QString& label, Solver wanted) {
        return widgets::Offer{
            label, [this, wanted] { m_solvers->setCurrentIndex(m_solvers->findData(static_cast<int>(wanted))); }};
    };
    if (search.nodes.empty()) {
        m_searchPage->showHint(
            tr("No branching tree or kernel was made for this kind."),
            {offer(tr("Solve by Branching"), Solver::Branching), offer(tr("Solve by a Kernel"), Solver::Kernel)});
        return;
    }
    m_search->setDiagram(withTranslatedDetails(std::move(search)));
    m_searchPage->showContent();
}

void KindsMode::compile()
{
    if (m_pages->currentPage() != m_queryPage || !m_project.isChecked() || std::exchange(m_isCompiled, true))
        return;
    m_compiling = m_worker.run(
        [project = wrap(*m_project.lastCheck()), solver = solver()](const Monitor& monitor) {
            return std::make_shared<const std::string>(compileToXQuery(project, solver, monitor));
        },
        [this](const Result<std::shared_ptr<const std::string>>& result) {
            if (!result.value) {
                m_queryPage->showHint(widgets::translated(result.diagnostics.front()));
                return;
            }
            m_query->setText(*result.value);
            m_queryPage->showContent();
        });
}

void KindsMode::exportQuery()
{
    const QFileInfo file(m_project.path());
    const QString path = FileDialogs::toSave(this, tr("Export the Rules as XQuery"), FileDialogs::Kind::XQuery,
                                             file.dir().filePath(file.completeBaseName() + ".xq"));
    if (path.isEmpty() || !m_project.lastCheck())
        return;
    m_exporting = m_worker.run(
        [project = wrap(*m_project.lastCheck()), solver = solver(), path](const Monitor& monitor) {
            refuseToOverwrite(widgets::toPath(path), project.inputs());
            writeFile(widgets::toPath(path), compileToXQuery(project, solver, monitor));
            return QDir::toNativeSeparators(path);
        },
        [this](const Result<QString>& result) {
            emit m_project.navigator().remarked(
                result.value ? Severity::Note : Severity::Error,
                result.value ? tr("Exported to %1").arg(*result.value)
                             : tr("Nothing was exported: %1").arg(widgets::translated(result.diagnostics.front())));
        });
}

} // namespace espalier::gui
