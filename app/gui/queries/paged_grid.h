#pragma once

#include "gui/project/worker.h"
#include "widgets/tables/rows_view.h"

namespace espalier::gui {

/// Asks a worker for the page that starts at a row.
using Pages = std::function<Job(std::size_t first, std::function<void(Result<Rows>)> take)>;

/// The pages that `read(session, first, count, monitor)` gives on the worker of a Preview or a SqlRunner.
template <typename Asker, typename Reader>
Pages pagesOf(Asker& asker, Reader read)
{
    return [&asker, read](std::size_t first, std::function<void(Result<Rows>)> take) {
        using Subject = typename Asker::Subject;
        return asker.ask(
            [read, first](Subject& session, const Monitor& monitor) {
                return std::invoke(read, session, first, widgets::RowsModel::pageSize, monitor);
            },
            std::move(take));
    };
}

/// A grid whose rows come a page at a time.
class PagedGrid : public widgets::RowsView {
    Q_OBJECT

public:
    explicit PagedGrid(const QString& name);

    /// Shows `total` rows once their first page has arrived.
    void start(std::size_t total, Pages pages);
    /// Shows rows that are all at hand.
    void showRows(Rows all);
    /// Asks for no more pages, as the session is about to have another result.
    void freeze();

private:
    void fetch(std::size_t first, std::function<void(Rows)> take);

    Pages m_pages;
    std::map<std::size_t, Job> m_pending; ///< By their first row.
};

} // namespace espalier::gui
