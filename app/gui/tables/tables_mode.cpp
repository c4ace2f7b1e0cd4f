#include "gui/tables/tables_mode.h"

#include "gui/desktop/settings.h"
#include "gui/mapping/schema_browser.h"
#include "gui/modes/diagram_commands.h"
#include "gui/tables/comparison_tab.h"
#include "gui/tables/published_pane.h"
#include "gui/tables/rows_tab.h"
#include "gui/tables/statements_tab.h"
#include "gui/tables/steps_tab.h"
#include "gui/tables/table_exports.h"
#include "relational/sql_printer.h"
#include "sketch/table_diagram.h"
#include "widgets/style/icons.h"
#include "widgets/style/strings.h"

#include <QComboBox>
#include <QSplitter>
#include <QToolButton>

namespace espalier::gui {
namespace {

using widgets::toQt;

QSplitter* sideBySide(QWidget* first, QWidget* second, const QString& name, int share)
{
    auto* splitter = new QSplitter;
    splitter->addWidget(first);
    splitter->addWidget(second);
    splitter->setFocusProxy(first);
    settings::keepProportions(*splitter, name, {100 * share, 100 * (100 - share)});
    return splitter;
}

SchemaPath declaredPath(const SchemaTreeModel& schema, QModelIndex index)
{
    SchemaPath path;
    for (; index.isValid(); index = index.parent()) {
        const authoring::OutlineNode& node = schema.nodeAt(index);
        const SchemaPath::Name name{node.declaredName.uri, node.declaredName.local};
        if (node.kind == authoring::OutlineNode::Kind::Attribute)
            path.attribute = name;
        else
            path.elements.insert(path.elements.begin(), name);
    }
    return path;
}

} // namespace

TablesMode::TablesMode(OpenProject& project, Preview& preview)
    : m_project(project), m_store(project, preview), m_side(new QComboBox), m_scheme(new QComboBox),
      m_banner(new widgets::Banner), m_pages(new widgets::Pane), m_schema(new SchemaView(project, tr("Stored schema"))),
      m_diagram(new widgets::GraphView),
      m_diagramPlaceholder(new widgets::Placeholder(withPictureButtons(project, m_diagram))),
      m_ddl(new widgets::PagedText(widgets::CodeView::Syntax::Sql)), m_data(new widgets::Pane),
      m_rows(new RowsTab(m_store)), m_statements(new StatementsTab(m_store)), m_published(new PublishedPane(m_store)),
      m_steps(new StepsTab(project, m_store)), m_comparison(new ComparisonTab(m_store)),
      m_exports(new TableExports(project, m_store, this)),
      m_storeAgain(new QAction(widgets::icon("undo"), tr("Store &Again"), this))
{
    m_side->setAccessibleName(tr("Document to store"));
    m_side->addItems({tr("Source"), tr("Solution")});
    m_scheme->setAccessibleName(tr("Storage scheme"));
    const QStringList meanings{tr("The tables that a run works on. They have no constraints."),
                               tr("The same few tables for every schema. They can hold only valid documents."),
                               tr("Tables shaped like the schema. They can hold only valid documents.")};
    for (const Scheme scheme : {Scheme::Inline, Scheme::Edge, Scheme::Lilo}) {
        m_scheme->addItem(TableStore::titleOf(scheme));
        m_scheme->setItemData(m_scheme->count() - 1, meanings[m_scheme->count() - 1], Qt::ToolTipRole);
    }
    m_scheme->setCurrentIndex(static_cast<int>(m_store.scheme()));
    m_storeAgain->setToolTip(tr("Drop your changes to the stored copy"));
    m_diagram->setAccessibleName(tr("Tables and keys"));
    m_ddl->view().setAccessibleName(tr("DDL"));

    addPage(makeBrowser(), tr("Browse"), tr("The tables, their rows, and the document that they publish"));
    addPage(m_ddl, tr("DDL"), tr("The statements that make the tables and their constraints"));
    addPage(m_steps, tr("LILO Steps"), tr("How LILO gets from Edge++ to its tables, one transformation at a time"));
    addPage(m_comparison, tr("Compare"), tr("The three schemes side by side"));
    widgets::Bar& bar = m_pages->bar();
    bar.add(m_side);
    bar.add(m_scheme);
    bar.addButton(m_storeAgain, Qt::ToolButtonIconOnly);
    bar.addButton(m_exports->menuAction())->setPopupMode(QToolButton::InstantPopup);

    auto* schemaPane = new widgets::Pane(tr("Schema"));
    schemaPane->addPage(m_schema);
    widgets::stack(this, {sideBySide(schemaPane, m_pages, "tables", 20), m_banner})->setStretch(0, 1);
    setFocusProxy(m_schema);

    connect(&project, &OpenProject::checked, this, &TablesMode::bringUpToDate);
    connect(&preview, &Preview::changed, this, &TablesMode::bringUpToDate);
    connectParts();
    showEditState();
}

TablesMode::~TablesMode()
{
    // The parts refer to the store, which would otherwise go before them.
    m_pages->disconnect(this);
    while (auto* child = findChild<QWidget*>(QString(), Qt::FindDirectChildrenOnly))
        delete child;
}

QWidget* TablesMode::makeBrowser()
{
    m_data->addPage(m_rows, tr("Rows"));
    m_data->addPage(m_statements, tr("SQL"), tr("Query or change the stored copy"));
    m_published->addPage(m_diagramPlaceholder, tr("Diagram"), tr("The tables, their columns and their keys"));
    return sideBySide(m_data, m_published, "tables-rows", 60);
}

void TablesMode::addPage(QWidget* page, const QString& label, const QString& toolTip)
{
    m_pages->addPage(page, label, toolTip);
    auto* action = new QAction(label, this);
    m_pageCommands << action;
    action->setShortcut(QString("Alt+%1").arg(m_pageCommands.size()));
    connect(action, &QAction::triggered, this, [this, page] {
        m_pages->showPage(page);
        page->setFocus();
    });
}

void TablesMode::connectParts()
{
    connect(&m_schema->browser(), &SchemaBrowser::rearranged, this, &TablesMode::showNode);
    for (QComboBox* choice : {m_side, m_scheme}) {
        connect(choice, &QComboBox::currentIndexChanged, this, [this] {
            m_banner->hide();
            m_store.choose(static_cast<TableSide>(m_side->currentIndex()),
                           static_cast<Scheme>(m_scheme->currentIndex()));
            bringUpToDate();
        });
    }
    connect(m_pages, &widgets::Pane::pageChanged, this, &TablesMode::bringUpToDate);
    connect(m_storeAgain, &QAction::triggered, this, [this] {
        m_banner->hide();
        m_store.storeAgain();
    });
    connect(&m_store, &TableStore::designChanged, this, &TablesMode::showDesign);
    connect(&m_store, &TableStore::tableChanged, this, &TablesMode::showTable);
    connect(&m_store, &TableStore::anyChanged, this, &TablesMode::showEditState);
    connect(&m_store, &TableStore::refused, this, &TablesMode::showRefusal);
    connect(&m_store, &TableStore::accepted, this, [this] {
        m_banner->hide();
        emit m_project.navigator().remarked(Severity::Note,
                                            tr("The stored copy took the change. Your files are untouched."));
    });
    connect(m_schema->tree().selectionModel(), &QItemSelectionModel::selectionChanged, this, &TablesMode::showNode);
    connect(m_diagram, &widgets::GraphView::selectionChanged, this, [this](const QString& id) {
        m_wantedId = id.toStdString();
        const auto [table, column] = sketch::fromTableId(m_wantedId);
        m_store.selectTable(table);
        emit m_store.columnWanted(column);
    });
}

void TablesMode::fillMenu(QMenu& menu)
{
    menu.addActions(m_pageCommands);
    menu.addSeparator();
    menu.addActions(m_rows->commands());
    menu.addActions(m_published->commands());
    menu.addAction(tr("&Write SQL"), Qt::ALT | Qt::Key_5, this, [this] {
        m_pageCommands.front()->trigger();
        m_data->showPage(m_statements);
        m_statements->setFocus();
    });
    menu.addAction(m_storeAgain);
    menu.addSeparator();
    menu.addActions(pictureCommands(*m_diagram));
    menu.addMenu(m_exports);
}

void TablesMode::showEvent(QShowEvent* /*event*/)
{
    bringUpToDate();
}

void TablesMode::bringUpToDate()
{
    if (!isVisible() || !m_project.picture())
        return;
    const auto side = m_store.side() == TableSide::Source ? authoring::Side::Source : authoring::Side::Target;
    m_schema->browser().showSide(side);
    const QWidget* page = m_pages->currentPage();
    for (const Scheme scheme : {m_store.scheme(), Scheme::Lilo, Scheme::Inline, Scheme::Edge}) {
        if (scheme == m_store.scheme() || page == m_comparison || (page == m_steps && scheme == Scheme::Lilo))
            m_store.bringUpToDate(scheme);
    }
    m_scheme->setEnabled(page != m_steps && page != m_comparison);
    showDdl();
}

void TablesMode::showDesign()
{
    m_ddlText.reset();
    m_listing = {};
    m_ddl->setText(nullptr);
    showDiagram();
    showDdl();
    showNode();
}

void TablesMode::showDiagram()
{
    const TableStore::Stored& stored = m_store.current();
    m_drawing = {};
    if (!stored.design) {
        m_diagramPlaceholder->showHint(stored.hint);
        return;
    }
    m_drawing = m_worker.run(
        [design = *stored.design, focus = m_store.table()](const Monitor& /*monitor*/) {
            return sketch::diagramOfTables(design.tables(), focus, 0, inUsersLanguage);
        },
        [this](Result<diagram::Diagram> result) {
            m_diagram->setDiagram(std::move(result.value).value_or(diagram::Diagram()));
            m_diagramPlaceholder->showContent();
            const QSignalBlocker quiet(m_diagram);
            m_diagram->select(toQt(m_wantedId));
        });
}

void TablesMode::showDdl()
{
    const std::optional<TableDesign>& design = m_store.current().design;
    if (m_pages->currentPage() != m_ddl || !design || m_ddlText)
        return;
    m_listing = m_worker.run([own = *design](const Monitor& /*monitor*/) { return own.ddl(); },
                             [this](Result<std::string> result) {
                                 m_ddlText = std::make_shared<const std::string>(std::move(result.value).value_or(""));
                                 m_ddl->setText(m_ddlText);
                                 showTable();
                             });
}

void TablesMode::showTable()
{
    const std::string& table = m_store.table();
    if (sketch::fromTableId(m_wantedId).first != table)
        m_wantedId = sketch::tableId(table);
    if (std::ranges::count(m_diagram->diagram().nodes, sketch::tableId(table), &diagram::Node::id) == 0) {
        showDiagram();
    } else {
        const QSignalBlocker quiet(m_diagram);
        m_diagram->select(toQt(m_wantedId));
    }
    const std::string opening = "CREATE TABLE " + sql::identifier(table) + " (";
    if (const std::size_t start = m_ddlText ? m_ddlText->find(opening) : std::string::npos; start != std::string::npos)
        m_ddl->highlight({{start, start + opening.size() - 2}});
}

void TablesMode::showNode()
{
    const QModelIndex index = m_schema->tree().selectionModel()->selectedIndexes().value(0);
    const SchemaTreeModel& model = m_schema->browser().model();
    const std::optional<SchemaPath> path = index.isValid() ? std::optional(declaredPath(model, index)) : std::nullopt;
    m_comparison->setPath(path, path ? toQt(model.nodeAt(index).name) : QString());
    const std::optional<TableDesign>& design = m_store.current().design;
    if (const std::optional<Residence> home = path && design ? design->locate(*path) : std::nullopt) {
        m_wantedId = sketch::tableId(home->table, home->column);
        m_store.selectTable(home->table);
        showTable();
        emit m_store.columnWanted(home->column);
    }
}

void TablesMode::showRefusal(const Diagnostics& reasons)
{
    QStringList lines;
    for (const Diagnostic& reason : reasons)
        lines << widgets::translated(reason);
    m_banner->present(Severity::Error, tr("Refused, and nothing was changed: %1").arg(lines.join('\n')),
                      {{tr("Dismiss")}});
}

void TablesMode::showEditState()
{
    const TableStore::Stored& stored = m_store.current();
    m_storeAgain->setEnabled(stored.isEdited);
    if (stored.isOutdated && !m_hasWarnedOfChange) {
        m_banner->present(Severity::Warning, tr("The project has changed since you edited this stored copy."),
                          {{tr("Store Again"), [this] { m_store.storeAgain(); }}, {tr("Keep My Changes")}});
    }
    m_hasWarnedOfChange = stored.isOutdated;
}

} // namespace espalier::gui
