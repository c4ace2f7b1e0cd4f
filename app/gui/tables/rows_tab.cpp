#include "gui/tables/rows_tab.h"

#include "widgets/style/icons.h"
#include "widgets/style/pane.h"
#include "widgets/style/strings.h"

#include <QComboBox>

namespace espalier::gui {

using widgets::RowsModel;
using widgets::toQt;

RowsTab::RowsTab(TableStore& store)
    : m_store(store), m_tables(new QComboBox), m_meaning(new widgets::InkLabel), m_grid(new widgets::RowsView),
      m_placeholder(new widgets::Placeholder(m_grid)),
      m_follow(new QAction(widgets::icon("link"), tr("&Follow Key"), this)),
      m_clear(new QAction(widgets::icon("close"), tr("Set to &NULL"), this))
{
    m_tables->setAccessibleName(tr("Table"));
    m_tables->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    m_tables->setMinimumContentsLength(14);
    m_grid->setAccessibleName(tr("Rows"));
    m_grid->rows().setMissingText(tr("NULL"));
    m_grid->rows().allowEditing();
    m_grid->setEditTriggers(QAbstractItemView::DoubleClicked | QAbstractItemView::EditKeyPressed);
    m_grid->setContextMenuPolicy(Qt::ActionsContextMenu);
    m_follow->setShortcut(Qt::CTRL | Qt::Key_Return);
    m_follow->setToolTip(tr("Go to the row that this cell refers to (Ctrl+Enter)"));
    m_clear->setShortcut(QKeySequence::Delete);
    m_clear->setToolTip(tr("Set this cell to NULL (Delete). Double-click a cell to edit it."));
    auto* bar = new widgets::Bar;
    bar->add(m_tables);
    bar->add(m_meaning, 1);
    for (QAction* action : commands()) {
        action->setShortcutContext(Qt::WidgetShortcut);
        m_grid->addAction(action);
        bar->addButton(action, Qt::ToolButtonIconOnly);
    }
    widgets::stack(this, {bar, m_placeholder});
    setFocusProxy(m_placeholder);

    connect(&store, &TableStore::designChanged, this, [this] { m_loadedTable.clear(); });
    connect(&store, &TableStore::contentsChanged, this, &RowsTab::listTables);
    connect(&store, &TableStore::tableChanged, this, &RowsTab::load);
    connect(&store, &TableStore::rowWanted, this, &RowsTab::showRow);
    connect(&store, &TableStore::columnWanted, this, &RowsTab::showColumn);
    connect(m_tables, &QComboBox::activated, this,
            [this] { m_store.selectTable(m_tables->currentData().toString().toStdString()); });
    connect(&m_grid->rows(), &RowsModel::pageWanted, this, &RowsTab::fetchPage);
    connect(&m_grid->rows(), &RowsModel::edited, this,
            [this](const QModelIndex& cell, const QString& value) { setCell(cell, value.toStdString()); });
    connect(m_grid->selectionModel(), &QItemSelectionModel::currentChanged, this, &RowsTab::cellChosen);
    connect(m_follow, &QAction::triggered, this, &RowsTab::follow);
    connect(m_clear, &QAction::triggered, this, [this] { setCell(m_grid->currentIndex(), std::nullopt); });
}

void RowsTab::listTables()
{
    const TableStore::Stored& stored = m_store.current();
    m_tables->clear();
    for (std::size_t i = 0; stored.design && i < stored.design->tables().size(); ++i) {
        const std::string& name = stored.design->tables()[i].name;
        m_tables->addItem(stored.contents ? tr("%1 (%L2)").arg(toQt(name)).arg(stored.contents->rowCounts.at(name))
                                          : toQt(name),
                          toQt(name));
    }
    if (const ColumnInfo* column = currentColumn(); column && m_loadedTable == m_store.table()) {
        m_wantedRow = m_grid->currentIndex().row();
        m_wantedColumn = column->name;
    }
    load();
}

void RowsTab::load()
{
    m_loadedTable.clear();
    m_loading = {};
    m_question = {};
    m_pages.clear();
    m_tables->setCurrentIndex(m_tables->findData(toQt(m_store.table())));
    cellChosen();
    const TableStore::Stored& stored = m_store.current();
    if (!stored.contents) {
        m_placeholder->showHint(stored.hint);
        return;
    }
    const std::string table = m_store.table();
    m_loading = m_store.ask(
        [table](StoredCopy& copy, const Monitor& monitor) { return copy.rows(table, 0, RowsModel::pageSize, monitor); },
        [this, table, total = stored.contents->rowCounts.at(table)](Result<Rows> result) {
            if (!result.value) {
                m_placeholder->showHint(widgets::translated(result.diagnostics.front()));
                return;
            }
            m_grid->rows().start(std::move(*result.value), total);
            m_loadedTable = table;
            m_placeholder->showContent();
            moveToWanted();
        });
}

void RowsTab::fetchPage(std::size_t firstRow)
{
    if (m_loadedTable.empty() || m_pages.contains(firstRow))
        return;
    // A view shows at most two pages, so any that is further off has been scrolled past.
    std::erase_if(m_pages, [firstRow](const auto& page) {
        return std::max(page.first, firstRow) - std::min(page.first, firstRow) > RowsModel::pageSize;
    });
    m_pages[firstRow] = m_store.ask(
        [firstRow, table = m_loadedTable](StoredCopy& copy, const Monitor& monitor) {
            return copy.rows(table, firstRow, RowsModel::pageSize, monitor);
        },
        [this, firstRow](Result<Rows> result) {
            m_pages.erase(firstRow);
            m_grid->rows().addPage(firstRow, std::move(result.value).value_or(Rows()));
        });
}

void RowsTab::showRow(const RowPlace& row)
{
    m_wantedRow = static_cast<int>(row.row);
    m_store.selectTable(row.table);
    moveToWanted();
}

void RowsTab::showColumn(const std::string& name)
{
    m_wantedColumn = name;
    moveToWanted();
}

void RowsTab::moveToWanted()
{
    if (m_loadedTable.empty())
        return;
    const std::vector<ColumnInfo>& columns = m_store.current().design->table(m_loadedTable)->columns;
    const auto found = std::ranges::find(columns, std::exchange(m_wantedColumn, {}), &ColumnInfo::name);
    const int column = found == columns.end() ? 0 : static_cast<int>(found - columns.begin());
    const std::optional<int> row = std::exchange(m_wantedRow, {});
    if (!row && found == columns.end())
        return;
    const int rowCount = m_grid->rows().rowCount({});
    const QModelIndex cell = m_grid->rows().index(std::min(row.value_or(0), rowCount - 1), column);
    // This is the answer to a selection elsewhere, which must not move in turn.
    m_grid->setCurrentIndex(cell);
    m_question = {};
    if (!row)
        m_grid->selectionModel()->select({cell, cell.siblingAtRow(rowCount - 1)}, QItemSelectionModel::ClearAndSelect);
    else if (found == columns.end())
        m_grid->selectionModel()->select(cell, QItemSelectionModel::ClearAndSelect | QItemSelectionModel::Rows);
    m_grid->scrollTo(cell);
}

const ColumnInfo* RowsTab::currentColumn() const
{
    const std::optional<TableDesign>& design = m_store.current().design;
    const TableInfo* table = design ? design->table(m_loadedTable) : nullptr;
    const auto column = static_cast<std::size_t>(m_grid->currentIndex().column());
    return table && column < table->columns.size() ? &table->columns[column] : nullptr;
}

void RowsTab::cellChosen()
{
    const ColumnInfo* column = currentColumn();
    const std::optional<TableDesign>& design = m_store.current().design;
    m_meaning->setText(column   ? toQt(column->name + ": " + column->meaning)
                       : design ? toQt(design->table(m_store.table())->meaning)
                                : QString());
    m_follow->setEnabled(column && (!column->references.empty() || column->refersToIds));
    m_clear->setEnabled(column != nullptr);
    if (!column)
        return;
    const RowPlace row{m_loadedTable, static_cast<std::size_t>(m_grid->currentIndex().row())};
    m_question = m_store.ask([row](StoredCopy& copy, const Monitor& /*monitor*/) { return copy.elementOf(row); },
                             [this](const auto& result) {
                                 if (result.value && *result.value)
                                     emit m_store.elementWanted(**result.value);
                             });
}

void RowsTab::follow()
{
    const QModelIndex cell = m_grid->currentIndex();
    m_question = m_store.ask(
        [row = RowPlace{m_loadedTable, static_cast<std::size_t>(cell.row())},
         column = static_cast<std::size_t>(cell.column())](StoredCopy& copy, const Monitor& /*monitor*/) {
            const std::optional<RowPlace> target = copy.follow(row, column);
            return std::pair(target, target ? copy.elementOf(*target) : std::nullopt);
        },
        [this](const auto& result) {
            if (!result.value || !result.value->first) {
                m_meaning->setText(tr("This cell refers to no row."));
                return;
            }
            const auto [row, element] = *result.value;
            showRow(*row);
            if (element)
                emit m_store.elementWanted(*element);
        });
}

void RowsTab::setCell(const QModelIndex& cell, const std::optional<std::string>& value)
{
    if (m_loadedTable.empty())
        return;
    m_store.change([row = RowPlace{m_loadedTable, static_cast<std::size_t>(cell.row())},
                    column = static_cast<std::size_t>(cell.column()),
                    value](StoredCopy& copy) { copy.setCell(row, column, value); });
}

} // namespace espalier::gui
