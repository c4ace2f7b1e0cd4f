#pragma once

#include "project/run.h"

#include <QAbstractTableModel>

#include <map>

namespace espalier::widgets {

/// Rows that arrive a page at a time, as a view comes to show them.
class RowsModel : public QAbstractTableModel {
    Q_OBJECT

public:
    static constexpr std::size_t pageSize = 256;

    using QAbstractTableModel::QAbstractTableModel;

    /// `first` holds the first page of `total` rows, or more than that.
    void start(Rows first, std::size_t total);
    void addPage(std::size_t firstRow, Rows page);
    /// What a cell without a value shows.
    void setMissingText(const QString& text) { m_missingText = text; }
    /// An edit changes nothing here: it is reported by edited().
    void allowEditing() { m_isEditable = true; }

    [[nodiscard]] int rowCount(const QModelIndex& parent) const override;
    [[nodiscard]] int columnCount(const QModelIndex& parent) const override;
    [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override;
    [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

signals:
    void edited(const QModelIndex& cell, const QString& value);
    /// A view needs the page that starts at this row. A later request makes an earlier one needless.
    void pageWanted(std::size_t firstRow) const;

private:
    [[nodiscard]] const Cell* cellAt(const QModelIndex& index) const;

    QString m_missingText = tr("missing");
    bool m_isEditable = false;
    Rows m_first;
    std::size_t m_total = 0;
    std::map<std::size_t, Rows> m_pages; ///< By their first row.
};

} // namespace espalier::widgets
