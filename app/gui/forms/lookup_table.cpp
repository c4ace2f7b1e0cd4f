#include "gui/forms/lookup_table.h"

#include "authoring/forms/formats.h"
#include "widgets/style/strings.h"

#include <QComboBox>
#include <QHeaderView>
#include <QKeyEvent>
#include <QStyledItemDelegate>

namespace espalier::gui {
namespace {

constexpr int keyColumn = 0;
constexpr int resultColumn = 1;
/// Tells an empty text from a result that is not filled in.
constexpr int isFilledRole = Qt::UserRole;

/// Edits a cell with a list of values, and takes each change at once, so that the results follow.
class ChoiceDelegate : public QStyledItemDelegate {
public:
    ChoiceDelegate(const std::vector<std::string>& values, QObject* parent) : QStyledItemDelegate(parent)
    {
        std::ranges::transform(values, std::back_inserter(m_values), widgets::toQt);
    }

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option, const QModelIndex& index) const override
    {
        if (m_values.isEmpty())
            return QStyledItemDelegate::createEditor(parent, option, index);
        auto* field = new QComboBox(parent);
        field->setEditable(true);
        field->setInsertPolicy(QComboBox::NoInsert);
        field->addItems(m_values);
        connect(field, &QComboBox::activated, this,
                [self = const_cast<ChoiceDelegate*>(this), field] { emit self->commitData(field); });
        return field;
    }

private:
    QStringList m_values;
};

} // namespace

LookupTable::LookupTable(authoring::Term lookup, std::vector<std::string> allowed)
    : QTableWidget(2, 2), m_lookup(std::move(lookup)), m_allowed(std::move(allowed))
{
    setAccessibleName(tr("Lookup table"));
    setHorizontalHeaderLabels({tr("Value"), tr("Becomes")});
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    verticalHeader()->hide();
    setSizeAdjustPolicy(AdjustToContents);
    setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setEditTriggers(AllEditTriggers);
    setTabKeyNavigation(false);
    setItemDelegateForColumn(resultColumn, new ChoiceDelegate(m_allowed, this));
    setItem(0, keyColumn, new QTableWidgetItem);
    setItem(1, keyColumn, new QTableWidgetItem(tr("any other")));
    item(1, keyColumn)->setFlags(Qt::NoItemFlags);
    fillRow(0, {});
    fillRow(1, m_lookup.fallback);
    for (const auto& [key, value] : m_lookup.entries)
        addEntry(key, value);
    connect(this, &QTableWidget::itemChanged, this, &LookupTable::follow);
}

void LookupTable::addKeys(const std::vector<std::string>& keys)
{
    QSet<QString> known;
    for (int row = 0; row < rowCount() - 2; ++row)
        known << item(row, keyColumn)->text();
    for (const std::string& key : keys) {
        if (!known.contains(widgets::toQt(key)))
            addEntry(key, m_lookup.isNew ? authoring::sameAmong(key, m_allowed) : std::nullopt);
    }
    if (lookup() != m_lookup)
        emit edited();
}

authoring::Term LookupTable::lookup() const
{
    const auto resultAt = [this](int row) {
        const QTableWidgetItem& cell = *item(row, resultColumn);
        return cell.data(isFilledRole).toBool() ? std::optional(cell.text().toStdString()) : std::nullopt;
    };
    authoring::Term result = m_lookup;
    result.entries.clear();
    for (int row = 0; row < rowCount() - 2; ++row) {
        if (const std::optional<std::string> value = resultAt(row))
            result.entries.emplace_back(item(row, keyColumn)->text().toStdString(), *value);
    }
    result.fallback = resultAt(rowCount() - 1);
    return result;
}

void LookupTable::keyPressEvent(QKeyEvent* event)
{
    // Enter ends a cell, and not the dialog.
    if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
        setCurrentCell(std::min(currentRow() + 1, rowCount() - 1), resultColumn);
    else
        QTableWidget::keyPressEvent(event);
}

void LookupTable::addEntry(const std::string& key, const std::optional<std::string>& value)
{
    const int row = rowCount() - 2;
    insertRow(row);
    const QSignalBlocker quiet(this);
    setItem(row, keyColumn, new QTableWidgetItem(widgets::toQt(key)));
    fillRow(row, value);
    updateGeometry();
}

void LookupTable::fillRow(int row, const std::optional<std::string>& value)
{
    auto* cell = new QTableWidgetItem(widgets::toQt(value.value_or("")));
    cell->setData(isFilledRole, value.has_value());
    setItem(row, resultColumn, cell);
}

void LookupTable::follow(QTableWidgetItem* item)
{
    {
        const QSignalBlocker quiet(this);
        item->setData(isFilledRole, !item->text().isEmpty());
        if (const int free = rowCount() - 1; item->row() == free - 1 && !item->text().isEmpty()) {
            insertRow(free);
            setItem(free, keyColumn, new QTableWidgetItem);
            fillRow(free, {});
            updateGeometry();
        }
    }
    emit edited();
}

} // namespace espalier::gui
