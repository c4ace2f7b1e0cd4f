#pragma once

#include "gui/queries/sql_runner.h"
#include "widgets/tables/rows_view.h"

namespace espalier::gui {

/// A grid whose rows a SQL session gives a page at a time.
class PagedGrid : public widgets::RowsView {
    Q_OBJECT

public:
    /// Called on the worker with the first row that is wanted, and how many.
    using Reader = std::function<Rows(SqlSession&, std::size_t, std::size_t, const Monitor&)>;

    PagedGrid(SqlRunner& runner, const QString& name);

    /// Shows `total` rows once their first page has arrived.
    void start(std::size_t total, Reader reader);
    /// Shows rows that are all at hand.
    void showRows(Rows all);
    /// Asks for no more pages, as the session is about to have another result.
    void freeze();

private:
    void fetch(std::size_t first, std::function<void(Rows)> take);

    SqlRunner& m_runner;
    Reader m_reader;
    std::map<std::size_t, Job> m_pending; ///< By their first row.
};

} // namespace espalier::gui
