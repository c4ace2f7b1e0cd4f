#include "gui/tables/comparison_tab.h"

#include "sketch/table_diagram.h"
#include "widgets/style/strings.h"

#include <QHeaderView>

namespace espalier::gui {

ComparisonTab::ComparisonTab(TableStore& store) : m_store(store)
{
    setAccessibleName(tr("Comparison of the schemes"));
    setColumnCount(4);
    setHorizontalHeaderLabels({{},
                               TableStore::titleOf(Scheme::Inline),
                               TableStore::titleOf(Scheme::Edge),
                               TableStore::titleOf(Scheme::Lilo)});
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setHighlightSections(false);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(2 * fontMetrics().height() + 10);
    setEditTriggers(NoEditTriggers);
    setSelectionBehavior(SelectRows);
    setTabKeyNavigation(false);
    setFrameShape(QFrame::NoFrame);
    connect(&store, &TableStore::anyChanged, this, &ComparisonTab::refresh);
}

void ComparisonTab::setPath(std::optional<SchemaPath> path, const QString& name)
{
    m_path = std::move(path);
    m_pathName = name;
    refresh();
}

QStringList ComparisonTab::factsOf(Scheme scheme) const
{
    const TableStore::Stored& stored = m_store.stored(scheme);
    const QString unknown = QStringLiteral("–");
    QStringList facts(6, unknown);
    if (stored.design) {
        std::size_t columns = 0;
        for (const TableInfo& table : stored.design->tables())
            columns += table.columns.size();
        facts[0] = locale().toString(qulonglong{stored.design->tables().size()});
        facts[1] = locale().toString(qulonglong{columns});
        if (const std::optional<Residence> home = m_path ? stored.design->locate(*m_path) : std::nullopt) {
            facts[4] = locale().toString(qulonglong{home->joins});
            facts[5] = widgets::toQt(sketch::tableId(home->table, home->column));
        }
    }
    if (stored.contents) {
        std::size_t rows = 0;
        for (const auto& count : stored.contents->rowCounts)
            rows += count.second;
        facts[2] = locale().toString(qulonglong{rows});
        facts[3] =
            locale().formattedDataSize(static_cast<qint64>(stored.contents->fileSize), 1, QLocale::DataSizeSIFormat);
    }
    return facts << tr("Yes") << (scheme == Scheme::Inline ? tr("No") : tr("Yes"));
}

void ComparisonTab::refresh()
{
    const QStringList labels{tr("Tables"),
                             tr("Columns"),
                             tr("Rows"),
                             tr("Size of the file"),
                             m_path ? tr("Joins from the root to %1").arg(m_pathName)
                                    : tr("Joins to the node that you select on the left"),
                             tr("Where that is stored"),
                             tr("Lossless: the document comes back unchanged"),
                             tr("Validating: SQL cannot make it invalid")};
    setRowCount(static_cast<int>(labels.size()));
    for (int column = 0;
         const QStringList& cells : {labels, factsOf(Scheme::Inline), factsOf(Scheme::Edge), factsOf(Scheme::Lilo)}) {
        for (int row = 0; row < cells.size(); ++row)
            setItem(row, column, new QTableWidgetItem(cells[row]));
        ++column;
    }
}

} // namespace espalier::gui
