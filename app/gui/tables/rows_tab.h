#pragma once

#include "gui/tables/table_store.h"
#include "widgets/style/notices.h"
#include "widgets/tables/rows_view.h"

class QComboBox;

namespace espalier::gui {

/// The rows of the selected table, a page at a time. Its cells can be edited, and its keys followed.
class RowsTab : public QWidget {
    Q_OBJECT

public:
    explicit RowsTab(TableStore& store);

    /// Follow Key and Set to NULL.
    [[nodiscard]] QList<QAction*> commands() const { return {m_follow, m_clear}; }

private:
    void listTables();
    void load();
    void fetchPage(std::size_t firstRow);
    void showRow(const RowPlace& row);
    void showColumn(const std::string& name);
    void moveToWanted();
    void cellChosen();
    void follow();
    void setCell(const QModelIndex& cell, const std::optional<std::string>& value);
    [[nodiscard]] const ColumnInfo* currentColumn() const;

    TableStore& m_store;
    QComboBox* m_tables;
    widgets::InkLabel* m_meaning;
    widgets::RowsView* m_grid;
    widgets::Placeholder* m_placeholder;
    QAction* m_follow;
    QAction* m_clear;
    std::string m_loadedTable; ///< Empty while the grid is out of date.
    std::optional<int> m_wantedRow;
    std::string m_wantedColumn;
    Job m_loading;
    Job m_question;
    std::map<std::size_t, Job> m_pages;
};

} // namespace espalier::gui
