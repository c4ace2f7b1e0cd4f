#pragma once

#include "widgets/tables/rows_model.h"

#include <QTableView>

namespace espalier::widgets {

/// A read-only grid, from which a block of cells can be copied into a spreadsheet.
class RowsView : public QTableView {
    Q_OBJECT

public:
    explicit RowsView(QWidget* parent = nullptr);

    [[nodiscard]] RowsModel& rows() const { return *m_rows; }

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    void fitColumns();
    void copySelection() const;

    RowsModel* m_rows;
};

} // namespace espalier::widgets
