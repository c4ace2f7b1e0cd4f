#include "gui/formats/node_grid.h"

#include "formats/table/table_format.h"

#include <QScopedValueRollback>

namespace espalier::gui {
namespace {

constexpr std::size_t mostCellsShown = 300'000;

class TableFiller {
public:
    explicit TableFiller(const formats::Columns& columns)
    {
        for (const formats::Column& column : columns) {
            m_positions.emplace(column.name, table.rows.columns.size());
            table.rows.columns.push_back(column.label);
            table.names.push_back(column.name);
        }
    }

    /// False if the table is full.
    bool addRow(std::size_t node)
    {
        table.isCutShort = table.nodes.size() * m_positions.size() >= mostCellsShown;
        if (!table.isCutShort) {
            table.rows.rows.emplace_back(m_positions.size(), Cell{Cell::Kind::Missing});
            table.nodes.emplace_back(m_positions.size() + 1, NodeTable::none).front() = node;
        }
        return !table.isCutShort;
    }

    /// Null for a name that is no column.
    Cell* addCell(std::string_view name, std::size_t node)
    {
        const auto found = m_positions.find(xml::localPartOf(name));
        if (found == m_positions.end())
            return nullptr;
        table.nodes.back()[found->second + 1] = node;
        return &(table.rows.rows.back()[found->second] = {});
    }

    NodeTable table;

private:
    std::map<std::string, std::size_t, std::less<>> m_positions;
};

struct SourceFiller : xml::Handler {
    struct Full {};

    explicit SourceFiller(const formats::Columns& columns) : filler(columns) {}

    void startDocument(const xml::Locator& own) override { locator = &own; }

    void startElement(const xml::StartTag& tag) override
    {
        ++number;
        if (++depth == 2 && !filler.addRow(number))
            throw Full();
        if (depth == 2)
            filler.table.lines.push_back(locator->line());
        cell = depth == 3 ? filler.addCell(tag.name.local, number) : nullptr;
    }

    void characters(std::string_view piece) override
    {
        if (cell != nullptr)
            cell->text += piece;
    }

    void endElement() override
    {
        --depth;
        cell = nullptr;
    }

    TableFiller filler;
    const xml::Locator* locator = nullptr;
    Cell* cell = nullptr;
    std::size_t number = 0;
    int depth = 0;
};

} // namespace

NodeTable NodeTable::of(const Solution& solution, const formats::Columns& columns)
{
    TableFiller filler(columns);
    for (std::size_t index = 1; index < solution.nodes.size(); ++index) {
        const SolutionNode& node = solution.nodes[index];
        if (node.kind == SolutionNode::Kind::Attribute)
            continue;
        if (node.parent == 0 && !filler.addRow(index))
            break;
        if (Cell* cell = node.parent == 0 ? nullptr : filler.addCell(node.name, index))
            *cell = {node.valueKind > SolutionNode::Value::Constant ? Cell::Kind::Null : Cell::Kind::Constant,
                     node.value};
    }
    return std::move(filler.table);
}

NodeTable NodeTable::of(const std::filesystem::path& document, const schema::Schema& schema, const Monitor& monitor)
{
    SourceFiller reader(formats::columnsOf(schema));
    xml::ReadOptions options = schema.readOptions(false);
    options.lenient = true;
    try {
        xml::read(document, reader, options, {.stop = monitor.stop});
    } catch (const SourceFiller::Full&) {
        return std::move(reader.filler.table);
    }
    return std::move(reader.filler.table);
}

NodeGrid::NodeGrid(const QString& name)
{
    setAccessibleName(name);
    rows().setMissingText({});
}

void NodeGrid::setTable(NodeTable table)
{
    const QScopedValueRollback quiet(m_isSelecting, true);
    m_nodes = std::move(table.nodes);
    m_names = std::move(table.names);
    m_lines = std::move(table.lines);
    rows().start(std::move(table.rows), m_nodes.size());
}

QItemSelectionRange NodeGrid::rowAt(std::ptrdiff_t row) const
{
    return {rows().index(static_cast<int>(row), 0), rows().index(static_cast<int>(row), rows().columnCount({}) - 1)};
}

void NodeGrid::selectNodes(const std::vector<std::size_t>& nodes)
{
    QItemSelection cells;
    QItemSelection wholeRows;
    for (const std::size_t node : nodes) {
        const auto after = std::ranges::upper_bound(m_nodes, node, {}, [](const auto& row) { return row.front(); });
        if (after == m_nodes.begin())
            continue;
        const std::vector<std::size_t>& row = *std::prev(after);
        const std::ptrdiff_t number = after - m_nodes.begin() - 1;
        const std::ptrdiff_t column = std::ranges::find(row, node) - row.begin();
        if (column == 0)
            wholeRows << rowAt(number);
        else if (column < std::ssize(row))
            cells << QItemSelectionRange(rows().index(static_cast<int>(number), static_cast<int>(column - 1)));
    }
    select(cells.isEmpty() ? wholeRows : cells);
}

void NodeGrid::selectLines(const std::vector<int>& lines)
{
    QItemSelection cells;
    for (const int line : lines) {
        if (const auto row = std::ranges::lower_bound(m_lines, line); row != m_lines.end() && *row == line)
            cells << rowAt(row - m_lines.begin());
    }
    select(cells);
}

std::optional<std::pair<std::size_t, std::string>> NodeGrid::currentNode() const
{
    if (!currentIndex().isValid())
        return std::nullopt;
    const std::vector<std::size_t>& row = m_nodes[static_cast<std::size_t>(currentIndex().row())];
    const auto column = static_cast<std::size_t>(currentIndex().column());
    return row[column + 1] == NodeTable::none ? std::pair(row.front(), m_names[column])
                                              : std::pair(row[column + 1], std::string());
}

void NodeGrid::select(const QItemSelection& cells)
{
    const QScopedValueRollback quiet(m_isSelecting, true);
    if (!cells.isEmpty())
        setCurrentIndex(cells.front().topLeft());
    selectionModel()->select(cells, QItemSelectionModel::ClearAndSelect);
}

void NodeGrid::currentChanged(const QModelIndex& current, const QModelIndex& previous)
{
    RowsView::currentChanged(current, previous);
    if (m_isSelecting || !current.isValid())
        return;
    const std::vector<std::size_t>& row = m_nodes[static_cast<std::size_t>(current.row())];
    const std::size_t cell = row[static_cast<std::size_t>(current.column()) + 1];
    emit nodePicked(cell == NodeTable::none ? row.front() : cell,
                    cell == NodeTable::none
                        ? tr("row")
                        : rows().headerData(current.column(), Qt::Horizontal, Qt::DisplayRole).toString());
}

} // namespace espalier::gui
