#include "widgets/tables/rows_view.h"

#include "project/row_printer.h"

#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QKeyEvent>

namespace espalier::widgets {

RowsView::RowsView(QWidget* parent) : QTableView(parent), m_rows(new RowsModel(this))
{
    setModel(m_rows);
    setFrameShape(QFrame::NoFrame);
    setShowGrid(false);
    setWordWrap(false);
    setTabKeyNavigation(false);
    setSelectionMode(ContiguousSelection);
    setHorizontalScrollMode(ScrollPerPixel);
    verticalHeader()->hide();
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 8);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    horizontalHeader()->setTextElideMode(Qt::ElideLeft); // Long paths differ at their ends.
    horizontalHeader()->setHighlightSections(false);
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setResizeContentsPrecision(50);
    connect(m_rows, &RowsModel::modelReset, this, &RowsView::fitColumns);
}

void RowsView::keyPressEvent(QKeyEvent* event)
{
    if (event->matches(QKeySequence::Copy))
        copySelection();
    else
        QTableView::keyPressEvent(event);
}

void RowsView::fitColumns()
{
    for (int column = 0; column < m_rows->columnCount({}); ++column) {
        const int wanted = std::max(sizeHintForColumn(column), horizontalHeader()->sectionSizeHint(column));
        setColumnWidth(column, std::min(wanted + 4, 260));
    }
}

void RowsView::copySelection() const
{
    const QItemSelectionRange block = selectionModel()->selection().value(0);
    QString text;
    for (int row = block.top(); block.isValid() && row <= block.bottom(); ++row) {
        if (!m_rows->index(row, 0).data().isValid())
            break; // The rest has not been read.
        for (int column = block.left(); column <= block.right(); ++column) {
            const std::string value =
                m_rows->index(row, column).data(Qt::EditRole).toString().simplified().toStdString();
            QString cell = QString::fromStdString(spreadsheetSafe(value));
            text += cell.startsWith('"') ? '"' + cell.replace('"', "\"\"") + '"' : cell;
            text += column < block.right() ? '\t' : '\n';
        }
    }
    QGuiApplication::clipboard()->setText(text.chopped(text.isEmpty() ? 0 : 1));
}

} // namespace espalier::widgets
