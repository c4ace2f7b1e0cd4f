#include "widgets/tables/rows_model.h"

#include "base/text_tools.h"
#include "widgets/preview/solution_model.h"
#include "widgets/style/strings.h"
#include "widgets/style/theme.h"

namespace espalier::widgets {
namespace {

/// The start of a value on one line, with all the space that an export of it would have.
QString withVisibleBreaks(std::string_view value)
{
    constexpr std::size_t mostBytes = 300;
    std::size_t end = std::min(value.size(), mostBytes);
    while (end < value.size() && isUtf8Continuation(value[end]))
        ++end;
    return toQt(value.substr(0, end)).replace('\n', u'↵').replace('\t', u'→') + (end < value.size() ? "…" : "");
}

} // namespace

void RowsModel::start(Rows first, std::size_t total)
{
    beginResetModel();
    m_first = std::move(first);
    m_total = std::min<std::size_t>(total, 50'000'000); // A view's height in pixels must fit an int.
    m_pages.clear();
    endResetModel();
}

void RowsModel::addPage(std::size_t firstRow, Rows page)
{
    constexpr std::size_t mostPages = 200;
    if (m_pages.size() >= mostPages)
        m_pages.clear();
    const auto last = static_cast<int>(std::min(firstRow + pageSize, m_total)) - 1;
    m_pages[firstRow] = std::move(page);
    emit dataChanged(index(static_cast<int>(firstRow), 0), index(last, columnCount({}) - 1));
}

int RowsModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_total);
}

int RowsModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_first.columns.size());
}

QVariant RowsModel::data(const QModelIndex& index, int role) const
{
    const Cell* cell = cellAt(index);
    if (cell == nullptr)
        return {};
    const bool isMissing = cell->kind == Cell::Kind::Missing;
    const bool isNull = cell->kind == Cell::Kind::Null;
    switch (role) {
    case Qt::DisplayRole:
        return isMissing     ? m_missingText
               : cell->words ? translated(*cell->words)
               : isNull      ? nullInWords(cell->text)
                             : withVisibleBreaks(cell->text);
    case Qt::EditRole: return cell->words ? translated(*cell->words) : toQt(cell->text);
    case Qt::ToolTipRole:
        return cell->text.size() > 30 && !cell->words ? asRichText(oneLine(cell->text, 2000)) : QVariant();
    case Qt::ForegroundRole:
        return cell->kind == Cell::Kind::Constant ? QVariant()
                                                  : theme::color(isNull ? theme::Ink::Null : theme::Ink::Muted);
    case Qt::FontRole: {
        QFont font;
        font.setItalic(isMissing || isNull);
        return font;
    }
    default: return {};
    }
}

QVariant RowsModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (role == Qt::DisplayRole && orientation == Qt::Horizontal && section < columnCount({}))
        return toQt(m_first.columns[section]);
    return QAbstractTableModel::headerData(section, orientation, role);
}

Qt::ItemFlags RowsModel::flags(const QModelIndex& index) const
{
    constexpr std::size_t mostBytesInField = 30'000; // A line edit would cut a longer text short.
    const Cell* cell = m_isEditable && index.isValid() ? cellAt(index) : nullptr;
    return QAbstractTableModel::flags(index).setFlag(Qt::ItemIsEditable,
                                                     cell != nullptr && cell->text.size() < mostBytesInField);
}

bool RowsModel::setData(const QModelIndex& index, const QVariant& value, int role)
{
    if (role == Qt::EditRole && value != data(index, role))
        emit edited(index, value.toString());
    return false;
}

const Cell* RowsModel::cellAt(const QModelIndex& index) const
{
    const auto row = static_cast<std::size_t>(index.row());
    if (row < m_first.rows.size())
        return &m_first.rows[row][index.column()];
    const std::size_t inPage = row % pageSize;
    const auto page = m_pages.find(row - inPage);
    if (page == m_pages.end()) {
        emit pageWanted(row - inPage);
        return nullptr;
    }
    return inPage < page->second.rows.size() ? &page->second.rows[inPage][index.column()] : nullptr;
}

} // namespace espalier::widgets
